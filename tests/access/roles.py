"""The people who walk the routes, and the groups that the rules name."""

MAKER = {"engineer", "clerk"}
"""The engineer signs and administers. The clerk does neither."""
LABORATORY = {"technician", "observer"}
BODY = {"reviewer", "administrator"}
ENGINEER, ASSEMBLER, PARTNER, RIVAL = {"engineer"}, {"assembler"}, {"partner"}, {"rival"}
REVIEWER, ADMINISTRATOR, OBSERVER = {"reviewer"}, {"administrator"}, {"observer"}

MANUFACTURERS = MAKER | PARTNER | RIVAL
MEMBERS = MANUFACTURERS | LABORATORY | BODY | ASSEMBLER | {"other_laboratory"}
WITHOUT_COMPANY = {"outsider", "leaver"}
"""The leaver was a signer and administrator of the maker, and has kept session, token and calendar address."""
LOGGED_IN = MEMBERS | WITHOUT_COMPANY
EVERYONE = LOGGED_IN | {"anonymous"}
NOBODY = set()

DESIGN = MAKER | REVIEWER
WORKERS = MAKER | LABORATORY
TESTED = WORKERS | REVIEWER
SHARED = TESTED | PARTNER
HOLDER = MAKER | BODY
CERTIFIED = HOLDER | ASSEMBLER
ASSEMBLED = ASSEMBLER | LABORATORY | REVIEWER
