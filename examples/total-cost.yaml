# Do effective rates also pay when each period is staffed for the least total cost, with or without a waiting room?
# What is left out here is as in study-1993.yaml. Costs are in hours' pay.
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
  objective: total-cost
  waiting_cost: [0.5, 2, 8]    # an hour of one customer's waiting
  lost_cost: 1                 # a customer who is turned away
  waiting_room: [none, 10, 2]
  method: [traditional, effective]
