"""The one table of map layers. It feeds the map, its legend, the exports and the command line."""

from dataclasses import dataclass

from ..core.messages import Message


@dataclass(frozen=True)
class Layer:
    """`limits` are in the model's units and fixed, so colours hold still while a slider moves."""

    quantity: str
    title: Message
    unit: str | None
    colours: str
    limits: tuple[float, float]
    note: Message


LAYERS = {
    "rlpc": Layer(
        "rlpc_eur_mwh",
        Message("Cost with typhoon risk (RLPC)"),
        "cost", "viridis_r", (60, 300),
        Message("The price that pays back a wind farm here, typhoon damage included."),
    ),
    "lpc": Layer(
        "lpc_eur_mwh",
        Message("Cost without typhoon risk (LPC)"),
        "cost", "viridis_r", (60, 300),
        Message("The price that would pay back a wind farm here if no typhoon came."),
    ),
    "annual_loss": Layer(
        "annual_loss_eur_km2",
        Message("Annual typhoon loss"),
        "loss", "YlOrRd", (0, 30_000),
        Message(
            "The design storm's loss divided by its return period. A rarer storm lowers this "
            "figure but raises the cost, which assumes that the storm does strike once."
        ),
    ),
    "risk": Layer(
        "risk_share",
        Message("Risk as a share of investment"),
        "share", "YlOrRd", (0, 0.5),
        Message("The part of the investment that the design storm destroys."),
    ),
    "extreme_wind": Layer(
        "return_wind_ms",
        Message("Extreme wind"),
        "wind", "magma_r", (10, 70),
        Message("The 10-minute mean at 10 m, reached once per return period on average."),
    ),
    "gust": Layer(
        "gust_ms",
        Message("Extreme gust at the hub"),
        "wind", "magma_r", (15, 90),
        Message("The 3-second gust at hub height in the design storm."),
    ),
    "reference_wind": Layer(
        "reference_wind_ms",
        Message("Reference wind at the hub"),
        "wind", "magma_r", (15, 70),
        Message("The 10-minute mean at the hub, reached once in 50 years on average."),
    ),
    "iec_class": Layer(
        "iec_class_index",
        Message("IEC class needed"),
        None, "", (0, 4),
        Message("The weakest class of IEC 61400-1 that is built for the 50-year wind here."),
    ),
    "damage_ratio": Layer(
        "damage_ratio",
        Message("Damage ratio"),
        "share", "YlOrRd", (0, 1),
        Message("The part of the exposed equipment that the design storm destroys."),
    ),
    "storm_frequency": Layer(
        "storms_per_year",
        Message("Storm frequency"),
        "frequency", "PuBu", (0, 6),
        Message("Tropical cyclones that bring at least 10.8 m/s here."),
    ),
    "fit_quality": Layer(
        "fit_ratio",
        Message("Fit quality"),
        None, "PuOr_r", (0, 2),
        Message(
            "How far the storms on record stray from the fitted curve. Up to 1 passes the "
            "Kolmogorov–Smirnov test at the 10% level; above 1, trust the extreme wind less."
        ),
    ),
    "wind_power_density": Layer(
        "power_density_w_m2",
        Message("Wind power density"),
        "power_density", "cividis", (200, 1200),
        Message("The mean power of the wind at hub height."),
    ),
    "full_load_hours": Layer(
        "full_load_hours",
        Message("Full-load hours"),
        "hours", "cividis", (1500, 4200),
        Message("Yearly output per unit of capacity, before typhoon losses."),
    ),
    "depth": Layer(
        "depth_m",
        Message("Water depth"),
        "depth", "YlGnBu", (0, 150),
        Message("Foundations are priced as fixed to the sea bed, so deep water is very costly."),
    ),
    "investment": Layer(
        "investment_eur_mw",
        Message("Investment"),
        "investment", "plasma_r", (1.8e6, 6e6),
        Message("Turbine, foundation, grid connection and other costs."),
    ),
    "exclusions": Layer(
        "exclusion_causes",
        Message("Exclusions by cause"),
        None, "", (0, 1),
        Message("Sea that is closed to wind farms, and why."),
    ),
}  # fmt: skip
