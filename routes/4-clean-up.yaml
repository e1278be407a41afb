# Images and results go when the retention period is over, unless their study still waits for something.
# Kept visits go when their own period is over.
- route:
    id: clean-up
    from:
      uri: timer:clean-up?period=5000
      steps:
        - bean: {ref: retention, method: deleteExpired}
