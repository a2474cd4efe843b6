from hypothesis import HealthCheck, settings

from extremum.files.workers import collect_rarely

collect_rarely()

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=60, derandomize=True, **_COMMON)
# For a long run: pytest --hypothesis-profile=long -m hypothesis
settings.register_profile("long", max_examples=5000, derandomize=False, **_COMMON)
settings.load_profile("quick")
