"""A price paid once for each site and year with works, which draws neighbours into the same year."""

import numpy as np
import pandas as pd

from renewal.inputs.project import Project
from renewal.inputs.selection import SCENARIO
from renewal.planning.rules.scope import Scope
from solver_models.arrays import Integers


def apply(scope: Scope) -> None:
    terms, rules = scope.terms, scope.rules
    if not rules.mobilisation:
        return
    unnamed = np.count_nonzero(scope.register.texts(rules.mobilisation_by) == "")
    if unnamed:
        scope.notices.assume("rules.own_sites", SCENARIO, count=unnamed, column=rules.mobilisation_by)
    site = sites_of(scope.model.project)
    terms.site = site[terms.section]
    terms.site_price = np.full(site.max() + 1, rules.mobilisation)


def sites_of(project: Project) -> Integers:
    """[section]: its street or zone, numbered from 0. A section without one is a site by itself."""
    names = project.sections.texts(project.scenario.rules.mobilisation_by)
    keys = [" ".join(name.casefold().split()) or position for position, name in enumerate(names)]
    return np.asarray(pd.factorize(np.array(keys, object))[0])
