# What does 90/20 cost us against 80/20, at every site, if demand grows 10%?
plan: chain/plan.yaml
factors:
  demand_multiplier: [1, 1.1]
  target: [80/20, 90/20]
