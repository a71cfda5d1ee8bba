# Rscript peers.R DAYS.csv HOLIDAYS.csv FIRST_WEEK WEEKS OUT.csv
# Forecasts each site's daily totals a week at a time, from the days before that week, by MSTL and by Prophet.
suppressMessages({library(forecast); library(prophet)})
given <- commandArgs(trailingOnly = TRUE)
days <- transform(read.csv(given[1]), ds = as.Date(ds))
holidays <- transform(read.csv(given[2]), ds = as.Date(ds), lower_window = -3, upper_window = 3)
starts <- as.Date(given[3]) + 7 * (seq_len(as.integer(given[4])) - 1)

by_mstl <- function(past, week) {
  dates <- seq(min(past$ds), week[1] - 1, by = "day")
  totals <- na.interp(ts(past$y[match(dates, past$ds)], frequency = 7))
  periods <- if (length(dates) > 2 * 366) c(7, 365.25) else 7
  as.numeric(stlf(msts(as.numeric(totals), seasonal.periods = periods), h = 7, lambda = 0)$mean)
}

# Its trend may turn until shortly before the end, or it could not follow a recovery.
by_prophet <- function(past, week) {
  model <- prophet(past[c("ds", "y")], holidays = holidays, seasonality.mode = "multiplicative",
                   yearly.seasonality = nrow(past) >= 365, daily.seasonality = FALSE,
                   changepoint.range = 0.95, uncertainty.samples = 0)
  predict(model, data.frame(ds = week))$yhat
}

rows <- list()
for (site in unique(days$site)) {
  for (index in seq_along(starts)) {
    past <- days[days$site == site & days$ds < starts[index], ]
    week <- starts[index] + 0:6
    rows[[length(rows) + 1]] <- data.frame(site, ds = week, mstl = by_mstl(past, week), prophet = by_prophet(past, week))
  }
}
write.csv(do.call(rbind, rows), given[5], row.names = FALSE, quote = FALSE)
