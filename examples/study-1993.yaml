# Thompson's 1993 experiment, which `carryover experiment` runs when given no file.
# A design of your own needs only the lines that differ from these.
periods: 72                  # in a day
interval: 15m
arrivals: 15                 # mean customers a period
target_share: 75%
shifts:                      # at low flexibility: four hours on, one off, four on
  - {name: split, length: 9h, breaks: [{length: 1h, after: 4h}]}
target_scope: day            # these two are for the verified method, which the article does not have
period_floor: half
replicates: 3
days: 30                     # simulated in each run
seed: 1

factors:
  arrival_pattern: [unimodal, bimodal, trimodal, random]
  arrival_variation: [0.2, 0.45]       # coefficient of variation of the rate over the day
  service_rate: [6, 3, 1.5, 0.75]      # mean customers an employee serves in a period
  service_cycle: [4, 8, 12, 36]        # periods from one slow spell to the next
  service_variation: [0.15, 0.3]
  wait_limit_minutes: [0.5, 2, 8]
  history_days: [2, 6, 18]             # past days that the forecast is the mean of
  flexibility: [low, high]             # high: staff equal the requirements
  method: [traditional, effective]     # also offered-load and verified
