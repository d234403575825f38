"""From a study and a scenario to the energy on offer and its cost."""
