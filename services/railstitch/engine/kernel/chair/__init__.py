"""The chair's side of moves across areas: it writes the areas' requests and reads their replies.

It knows journeys, crossings and costs, and nothing that is inside an area. Times are in ticks.
"""
