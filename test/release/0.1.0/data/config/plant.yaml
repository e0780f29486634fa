station:
  name: Cell 3
results:
  keep_days: 36500 # or the results would be deleted as the fixture grows old
  min_free_mb: 0
backup:
  interval_hours: 0
