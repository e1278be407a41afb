# analysis queue -> worker -> outcome queue
# Files whose names begin with "2-" run where studies are analysed: in `serve`, and alone in `worker`.

# The job leaves its queue only once the outcome is in the next one. If the worker dies, the broker hands it out again.
- route:
    id: analyse
    errorHandler:
      noErrorHandler: {} # a failure returns the message to its queue
    from:
      uri: jms:lesionnode.analysis
      steps:
        - filter:
            simple: ${body.kind} == 'unreadable'
            steps:
              - log: {logName: org.lesionnode.queues, loggingLevel: ERROR, message: "A message is moved to the dead letters: ${body.cause}"}
              - to: jms:lesionnode.dead-letters
              - stop: {}
        # Series to volumes, the analysis, the comparison with the prior, then the results; or the reason why not.
        - bean: {ref: jobProcessor, method: "analyse(${body}, ${header.JMSXDeliveryCount})"}
        - to: jms:lesionnode.outcomes
