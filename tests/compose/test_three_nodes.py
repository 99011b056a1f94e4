"""The variant with three NATS nodes and a standby orchestrator."""

from tests.compose.railway import eventually


def test_it_outlives_each_node_in_turn_and_then_the_leader(three_nodes):
    railway, project = three_nodes, three_nodes.project

    for node, area in zip(("nats-1", "nats-2", "nats-3"), railway.desks, strict=True):
        project.kill(node)
        railway.send(area, railway.delay(area))
        railway.settled()
        project.start(node)

    leader = eventually(lambda: railway.status().leader).partition(":")[0]
    (other,) = {"orchestrator", "standby"} - {leader}
    project.kill(leader)
    railway.chief = railway.chief_at(other)
    railway.send(area, railway.delay(area))
    railway.settled()

    assert railway.status().is_leader
    assert {area: railway.stored(area) for area in railway.desks} == railway.acknowledged
