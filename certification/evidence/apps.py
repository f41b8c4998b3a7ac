from django.apps import AppConfig


class EvidenceConfig(AppConfig):
    name = "certification.evidence"

    def ready(self) -> None:
        from certification.common import doubts
        from certification.evidence import actions, tracing

        doubts.set_keeper(
            doubts.Keeper(
                link_report=actions.link_report,
                open_doubts=actions.open_doubts,
                carry_doubts=actions.carry_doubts,
                resting_on=tracing.resting_on,
            )
        )
