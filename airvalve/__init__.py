"""Air valves and washouts along pipelines, after AWWA M51 as Çelik (2011) reports it.

SI units throughout. Air flows are m³/s of standard air, and a valve's size is its orifice.
"""

from airvalve.collapse import MATERIALS, Material, allowed_vacuum, collapse_pressure
from airvalve.criteria import Criteria
from airvalve.duties import Duty
from airvalve.grade import hydraulic_grade
from airvalve.orifices import Orifice
from airvalve.plan import Plan, Valve, plan_line, plan_network
from airvalve.profile import Equipment, Junction, Point, Profile
from airvalve.selection import Kind, Selection, size_valve
from airvalve.sites import Reason
from airvalve.washouts import Washout

__all__ = [
    "MATERIALS",
    "Criteria",
    "Duty",
    "Equipment",
    "Junction",
    "Kind",
    "Material",
    "Orifice",
    "Plan",
    "Point",
    "Profile",
    "Reason",
    "Selection",
    "Valve",
    "Washout",
    "allowed_vacuum",
    "collapse_pressure",
    "hydraulic_grade",
    "plan_line",
    "plan_network",
    "size_valve",
]
