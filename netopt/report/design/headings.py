"""Columns that several of the network's tables share. The Turkish follows the paper's table 10."""

from netopt.formats.sheets import Column
from netopt.language import Text

FROM = Column(Text("From", "Başlangıç Noktası No"))
TO = Column(Text("To", "Bitiş Noktası No"))
NODE = Column(Text("Node", "Düğüm"))
LINE = Column(Text("Line", "Boru İsmi"))
NAME = Column(Text("Name", "Yapı Adı"))
SIZE = Column(Text("Size", "Boru"))
MATERIAL = Column(Text("Material", "Boru Tipi"))
NOMINAL = Column(Text("Nominal", "Çap"), "mm")
BORE = Column(Text("Bore", "İç Çap"), "mm")
CLASS = Column(Text("PN", "PN"), "bar")
LENGTH = Column(Text("Length", "Uzunluk"), "m", 2)
ELEVATION = Column(Text("Elevation", "Zemin Kotu"), "m", 2)
FLOW = Column(Text("Flow", "Debi"), "l/s", 2)
VELOCITY = Column(Text("Velocity", "Hız"), "m/s", 2)
HEAD = Column(Text("Head", "Piyezometre Kotu"), "m", 2)
PRESSURE = Column(Text("Pressure", "Dinamik Seviye"), "m", 2)
STATIC = Column(Text("Static pressure", "Statik Seviye"), "m", 2)
REQUIRED = Column(Text("Required pressure", "İstenen Basınç"), "m", 2)
HYDRANT_AREA = Column(Text("Hydrant area", "Hidrant Alanı"), "ha", 2)
COST = Column(Text("Cost", "Boru Bedeli"), digits=2)
PRICE = Column(Text("Unit price", "Birim Fiyat"), digits=2)
UNIT = Column(Text("Unit", "Birim"))
