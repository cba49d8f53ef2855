"""Settings that only heat networks read."""

from typing import Annotated

from pydantic import Field

from renewal.inputs.scenario.base import ByDiameter, NonNegative, Positive, Probability, Settings

OutdoorC = Annotated[float, Field(ge=-80, lt=8)]
SeasonHours = Annotated[float, Field(gt=0, le=8784)]
Share = Annotated[float, Field(gt=0, le=1)]
RoughnessMm = Annotated[float, Field(ge=0, le=20)]
HeadM = Annotated[float, Field(ge=0.1, le=10_000)]
WaterC = Annotated[float, Field(ge=20, le=200)]


class Climate(Settings):
    design_c: OutdoorC | None = Field(None, description="Design outdoor temperature")
    mean_c: OutdoorC | None = Field(None, description="Mean outdoor temperature of the heating season")
    season_h: SeasonHours | None = Field(None, description="Length of the season; default: the table's total")
    below_design_h: SeasonHours = Field(50, description="Hours of a season colder than design_c")


class RepairConstants(Settings):
    """Of the repair time a [1 + (b − c l) D^1.2]."""

    a: Annotated[float, Field(ge=0.01, le=1000)] = Field(2.913, description="Hours")
    b: Annotated[float, Field(gt=0, le=1000)] = Field(20.89, description="Weight of the diameter")
    c: Annotated[float, Field(ge=-1000, le=1000)] = Field(1.88, description="Weight of the valve spacing")


class Heat(Settings):
    indoor_c: Annotated[float, Field(ge=10, le=40)] = Field(
        20, description="Room temperature in normal supply"
    )
    min_indoor_c: Annotated[float, Field(ge=0, le=40)] = Field(
        12, description="Room temperature at which supply has failed, for consumers without their own"
    )
    beta_h: Annotated[float, Field(gt=0, le=1000)] = Field(
        40, description="Heat storage coefficient of a building, for consumers without their own"
    )
    allowed_outage_h: Positive = Field(54, description="Longest outage, for consumers without their own")
    source_p: Share = Field(0.97, description="P of the source, for the overall figure")
    consumer_plant_p: Share = Field(0.99, description="P of a consumer's own plant, for the overall figure")
    availability_target: Probability = Field(0.97, description="The norm of availability, K")
    outage_share: Share | None = Field(
        None, description="Least share of design supply in an outage, categories 2 and 3; default by design_c"
    )
    repair: RepairConstants = Field(RepairConstants(), description="Constants a, b, c of the repair time")
    repair_by_laying: dict[str, RepairConstants] = Field({}, description="The same for a kind of laying")
    loss_w_per_m: ByDiameter | None = Field(
        None, description="Heat loss of both pipes with new insulation; default: an assumed table"
    )
    loss_growth_per_year: Annotated[float, Field(ge=0, le=1)] = Field(
        0.03, description="Share by which heat loss grows with each year of age"
    )


class Hydraulics(Settings):
    enabled: bool | None = Field(
        None, description="true: design flows also replace energy_kwh_per_m; false: no flows are solved"
    )
    supply_c: WaterC = Field(130, description="Design temperature of the supply pipe")
    return_c: WaterC = Field(70, description="Design temperature of the return pipe")
    head_m: HeadM | dict[str, HeadM] | None = Field(
        None,
        description="Differential head: one figure, or one for each source; default: the least that serves",
    )
    consumer_head_m: HeadM = Field(
        15, description="Head that the default head_m leaves to the worst consumer"
    )
    roughness_mm: RoughnessMm | None = Field(
        None, description="Roughness of sections without their own; default: by age"
    )
    new_roughness_mm: RoughnessMm = Field(0.5, description="Roughness of a new steel pipe")
    roughness_growth_mm_per_year: Annotated[float, Field(ge=0, le=0.3)] = Field(
        0.02, description="Growth of roughness with age"
    )
    local_loss_share: Annotated[float, Field(ge=0, le=5)] = Field(
        0, description="Losses in bends and fittings, as a share of friction"
    )
    liner_wall_mm: NonNegative = Field(4, description="Wall of a liner, for actions with that technique")
    liner_roughness_mm: RoughnessMm = Field(0.02, description="Roughness of a liner")
    pump_efficiency: Annotated[float, Field(ge=0.05, le=1)] = Field(0.7, description="Of pump and motor")
    whole_share: Share = Field(
        0.99, description="A consumer with this share of its flow counts as unaffected"
    )
    max_iterations: Annotated[int, Field(ge=1, le=1000)] = Field(60, description="Newton steps for one case")
