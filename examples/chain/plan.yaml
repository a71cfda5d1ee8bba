# Every key is optional. Paths are relative to this file.
history: [history.csv]       # made-up counts for four unlike sites; put your own files here
# columns: {site: store, timestamp: [date, time], arrivals: offered, handle_seconds: aht}
# start: 2026-11-16          # default: the day after the history ends
# current: today.csv         # the shifts that you work now, to see what the plan saves
# events: events.csv         # promotions, past and to come: date, until, name, site
days: 7

# People for two of the sites; the others get shifts without names. Everybody here is invented.
people: people.csv
time_off: time-off.csv
requests: requests.csv
# fixed: last-week/roster.csv   # the days before the plan, and shifts already promised
# export: [ics, deputy]         # a calendar for each person; Deputy's import file

# Examples only, and not legal advice: put in what your own law and agreements say.
contracts:
  full-time:
    week_hours: 32-40        # paid hours; the least is paid whether it is worked or not
    week_days: 5
    rest: 11h                # between shifts
    weekly_rest: 35h         # unbroken, once a week
    # overtime: {after: 37.5h, pay: 150%}
    # start_spread: 2h       # between a week's earliest and latest start
    # max_weekends: 2        # over the whole plan
  part-time:
    week_hours: 16-28
    week_days: 5
    rest: 11h
  casual:
    week_hours: 18           # a lone number is the most
    week_days: 4
    rest: 11h

defaults:
  target: 80/20              # 80% of customers wait at most 20 seconds; also 75/2m
  wage: 15                   # the cost of a paid hour
  # interval: 15m            # default: 15m, or the counts' own interval if that is longer
  # handle_time: 3m          # used where the history has none
  # shrinkage: 20%           # the share of their time that people are away
  # period_floor: 70%        # the least service in any period; default: three quarters of the target
  # max_starts: 5            # different start times in a day
  # tasks: [{name: restock, when: {mon-fri: 08:00-09:00}, staff: 2}]
  # max_occupancy: 90%
  # timezone: Europe/London
  # country: GB              # learn its public holidays from the history
  # open: {mon-fri: 07:00-24:00, sat: 08:00-14:00, sun: closed}   # default: as the history shows
  # shifts: none             # staff follow the requirements; default: shifts of 4, 6 and 8 hours

sites:
  Call centre:
    wage: 18.50
    shrinkage: 15%
    shifts:
      - {name: full, length: 8h30m, start: 08:00-11:30, every: 30m,
         breaks: [{length: 30m, after: 3h-5h, paid: false}]}
      - {name: part, length: 5h, every: 30m, max: 14}   # at most 14 a day
  High Street:
    target: 90/2m
    min_staff: 2
    needs: {keyholder: 1}    # on duty whenever the shop is open
  Village branch:
    target: 80/5m
    open: {mon-fri: [09:00-12:30, 13:30-17:00]}
    shifts:
      - {name: day, length: 8h, start: 09:00, breaks: [{length: 1h, after: 3h30m}]}
      - {name: half, length: 3h30m, start: 09:00-13:30, every: 4h30m, cost: 56}
  Roadside help:             # open round the clock; a job takes 25 minutes, so much of it carries over
    target: 80/5m
    interval: 30m
    wage: 21
    shifts:
      - {name: day, length: 8h, start: 05:00-16:00, every: 1h}
      - {name: short, length: 5h, start: 06:00-17:00, every: 1h}
      - {name: night, length: 9h, start: 21:00-23:00, every: 1h, cost: 230}
