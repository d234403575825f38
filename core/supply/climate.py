"""The hazard that a scenario's storm settings ask for."""

from typing import NamedTuple

from ..build.wind_tables import kept_hazard, simulated_hazard
from ..common.memo import remember
from ..common.messages import Message, Progress, no_progress
from ..hazard.catalogue import laws_of
from ..hazard.generator.fitting import TooFewStormsError
from ..hazard.recorded import RecordedHazard, hazard_under
from ..hazard.scaled import ScaledHazard, warming_factors
from ..model.archives import archive_named, years_of
from ..model.hazard import Hazard
from ..model.settings.storms import StormSettings
from ..model.study import Study


class Climate(NamedTuple):
    """`fallback` says why the record's own hazard stands in for a simulated one, if it does."""

    hazard: Hazard
    fallback: Message | None


def climate_of(study: Study, storms: StormSettings, progress: Progress = no_progress) -> Climate:
    """Simulating an archive for the first time takes a minute or two, with `progress`."""
    hazard, fallback = _recorded(study, storms), None
    if storms.hazard == "simulated":
        try:
            hazard = simulated_hazard(hazard.record, progress)
        except TooFewStormsError as error:
            fallback = Message("{problem} The recorded storms are used.", problem=error.message)
    return Climate(warmed(hazard, storms) if storms.warming_c else hazard, fallback)


def warmed(hazard: Hazard, storms: StormSettings) -> Hazard:
    return ScaledHazard(hazard.record, hazard, *warming_factors(storms))


def must_simulate(study: Study, storms: StormSettings) -> bool:
    """Whether `climate_of` has that wait ahead of it."""
    if storms.hazard != "simulated" or kept_hazard(record := _recorded(study, storms).record):
        return False
    try:
        return bool(record.tracks.synthetic or laws_of(record))
    except TooFewStormsError:
        return False


def _recorded(study: Study, storms: StormSettings) -> Hazard:
    tracks = archive_named(study, storms.archive)
    hazard = study.hazard if tracks is study.storms.tracks else hazard_under(study.storms, tracks)
    years = years_of(study, storms)
    return hazard if years == (tracks.first_year, tracks.last_year) else _between(hazard, *years)


@remember(2)
def _between(hazard: Hazard, first_year: int, last_year: int) -> Hazard:
    return RecordedHazard.of(hazard.record.between(first_year, last_year))
