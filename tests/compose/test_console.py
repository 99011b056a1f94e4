"""The console's container, as a browser reaches it."""

import json

from tests.access.visitors import Visitor, password_in
from tests.compose.railway import eventually


def test_a_chief_and_a_desk_log_in_and_read_the_plan(demo):
    def health():
        return demo.project.inspect("console")["State"]["Health"]["Status"]

    demo.settled()
    eventually(lambda: health() == "healthy")
    printed = demo.project.compose(
        "run", "--rm", "-T", "--entrypoint", "cat", "chief", "/identity/password.txt"
    )
    assert password_in(demo.identities / "chief") in printed.stdout

    for name in ("chief", "desk-T1"):
        folder = demo.identities / name
        visitor = Visitor(f"https://{demo.address('console')}", folder / "ca.pem")
        assert visitor.ask("/api/stream").status == 401

        assert visitor.log_in(name, password_in(folder)).status == 303

        assert "console.js" in visitor.ask("/").text
        assert visitor.ask("/console.js").status == 200
        assert visitor.news("plan", lambda plan: '"Z110"' in json.dumps(plan))
