description: region-satb, with remembered sets, generations and a pause goal
rank: 60
chart: {colour: "#117733", marker: triangle}
parts: [software, regions]
traits:
  - concurrent-marking
  - snapshot
  - generational: collector.generational

keys:
  collector.occupancy_trigger:
  collector.card_size:
  collector.dirty_card_buffer:
  collector.refinement_buffers:
  collector.tenure_age: {when: collector.generational}
  collector.hot_card_threshold:
    help: Concurrent refinements of a card after which it is left for the next pause
    default: 4
    minimum: 1
    maximum: 255
  collector.pause_goal:
    help: What evacuation pauses should stay within
    type: cycles
    default: 7e6
    minimum: 1000
    maximum: 1e12
  collector.generational:
    help: Allocate in eden regions, and collect them and the survivors in every pause
    type: flag
    default: true
  collector.initial_eden:
    help: Eden's share of the heap until the first pause; it then follows the goal
    type: percent
    default: 5
    maximum: 60
    when: collector.generational

stress:
  weight: 10
  collector.hot_card_threshold: skewed(1, 8)
  collector.pause_goal: skewed(10000, 5000000)
  collector.generational: chance(70)
  collector.initial_eden: skewed(1, 60)
  extra_percent: 25 # for remembered sets
