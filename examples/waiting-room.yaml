# Do effective rates also pay for a service target when only so many can wait?
# What is left out here is as in study-1993.yaml.
replicates: 6
days: 16

factors:
  arrival_pattern: [unimodal, bimodal, trimodal, random]
  arrival_variation: 0.45
  service_rate: [6, 3, 1.5, 0.75]
  service_cycle: 12
  service_variation: [0.15, 0.3]
  wait_limit_minutes: 2
  history_days: 6
  flexibility: [low, high]
  waiting_room: [none, 10, 2, 0]
  method: [traditional, effective]
