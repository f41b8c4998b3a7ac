from django import template

from certification.reviews.objections import standing_objection

register = template.Library()
register.simple_tag(standing_objection)
