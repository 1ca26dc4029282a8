"""Map files: layers and elevation models in, designs out. Only `options` is quick to import."""
