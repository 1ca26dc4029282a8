"""Every file that netopt reads or writes."""
