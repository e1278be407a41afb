# analysis queue -> worker -> outcome queue
# `serve` runs this route itself, and it is all that `worker` runs.

# The job leaves its queue only once the outcome is in the next one. If the worker dies, the broker hands it out again.
- route:
    id: analyse
    errorHandler:
      noErrorHandler: {} # a failure returns the message to its queue
    from:
      uri: jms:lesionnode.analysis
      steps:
        # Series to volumes, the analysis, the comparison with the prior, then the results; or the reason why not.
        - bean: {ref: analyst, method: "analyse(${body}, ${header.JMSXDeliveryCount})"}
        - to: jms:lesionnode.outcomes
