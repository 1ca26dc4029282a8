"""What a metre of pumping costs."""

from dataclasses import dataclass, field

from hydraulics.constants import GRAVITY, WATER_DENSITY
from hydraulics.errors import InputError, raise_faults
from netopt.network.limits import out_of_range, within

_JOULES_PER_KWH = 3.6e6


@dataclass(frozen=True, kw_only=True)
class Pump:
    """A station whose head, from 0 to `max_head_m`, is chosen with the pipes.

    Money is in the catalogue's currency: `station_cost` per kW drawn, and `tariff` per kWh.
    `volume_m3` is pumped each year, for `years`, discounted at the real `rate`.
    """

    station_cost: float = field(metadata=within(0, 1e9))
    volume_m3: float = field(metadata=within(0, 1e12))
    efficiency: float = field(metadata=within(0.05, 1))
    tariff: float = field(metadata=within(0, 1e6))
    rate: float = field(metadata=within(0, 0.99))
    years: float = field(metadata=within(1, 200))
    max_head_m: float = field(default=250.0, metadata=within(0.01, 2000))

    def __post_init__(self) -> None:
        raise_faults(out_of_range(self))
        if self.station_cost == 0 and self.tariff * self.volume_m3 == 0:
            raise InputError("pumping costs nothing here; give station_cost, or tariff and volume")


@dataclass(frozen=True, kw_only=True)
class PumpDuty:
    """A station at work. `energy_cost` is the present value of all its years."""

    source: str
    head_m: float
    flow_lps: float
    power_kw: float
    energy_kwh_per_year: float
    station_cost: float
    energy_cost: float

    @property
    def cost(self) -> float:
        return self.station_cost + self.energy_cost


def pump_duty(pump: Pump, source: str, flow_lps: float, head_m: float) -> PumpDuty:
    """Power ρ·g·Q·H/η, and yearly energy ρ·g·V·H/η paid at each year's end.

    The annuity factor is (1 − (1 + rate)^−years)/rate. The whole volume is lifted by the whole
    head, as by a station that holds its outlet pressure.
    """
    joules_per_m3 = WATER_DENSITY * GRAVITY * head_m / pump.efficiency
    power_kw = joules_per_m3 * flow_lps / 1e6
    energy_kwh = joules_per_m3 * pump.volume_m3 / _JOULES_PER_KWH
    annuity = (1 - (1 + pump.rate) ** -pump.years) / pump.rate if pump.rate else pump.years
    return PumpDuty(
        source=source,
        head_m=head_m,
        flow_lps=flow_lps,
        power_kw=power_kw,
        energy_kwh_per_year=energy_kwh,
        station_cost=pump.station_cost * power_kw,
        energy_cost=pump.tariff * energy_kwh * annuity,
    )
