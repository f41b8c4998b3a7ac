from django import template

from certification.demo import logins

register = template.Library()


@register.simple_tag
def demo_logins() -> list[tuple[str, str]]:
    return [(logins.email(handle), role) for handle, role in logins.LOGINS.items()]
