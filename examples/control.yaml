# Is control during the day cheaper from effective-rate schedules than from traditional ones?
# The 1993 article guesses so. What is left out here is as in study-1993.yaml.
replicates: 12
days: 2
adjust_effort: 0.5           # of the usual simulation behind each decision
# adjust_at: [04:30, 09:00]  # default: a quarter and a half of the way through the day
# control: {notice: 30m}     # the options, as in a site's settings

factors:
  arrival_pattern: [unimodal, bimodal, trimodal, random]
  arrival_variation: 0.45
  service_rate: [6, 3, 1.5, 0.75]
  service_cycle: 12
  service_variation: 0.3
  wait_limit_minutes: 2
  history_days: 6
  flexibility: [low, high]
  absence: [0%, 5%]
  control: [none, adjust]
  method: [traditional, effective]
