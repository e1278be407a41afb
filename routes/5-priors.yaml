# PACS -> analysis queue
# It runs when follow-up.retrieve is get or move. The study that needs the prior waits in the inbox meanwhile, but no
# longer than follow-up.wait-seconds.

- route:
    id: ask-for-priors
    errorHandler:
      noErrorHandler: {}
    from:
      uri: timer:priors?delay=0&period=250
      steps:
        - doTry:
            steps:
              - bean: {ref: retriever, method: due}
              - split:
                  simple: ${body}
                  stopOnException: true
                  steps:
                    - bean: {ref: broker, method: requireUp}
                    - to: direct:retrieve
            doCatch:
              - exception: [java.lang.Exception]
                steps:
                  - log:
                      logName: org.lesionnode.node.Retriever
                      loggingLevel: WARN
                      message: "Priors are not retrieved now: ${exception.message}"
                  - delay: {constant: 3000, asyncDelayed: false}

# C-FIND, then C-GET or C-MOVE. The job's outcome is a kept visit: no results are made or sent for a prior.
- route:
    id: retrieve
    errorHandler:
      noErrorHandler: {}
    from:
      uri: direct:retrieve
      steps:
        - bean: {ref: retriever, method: fetch}
        - filter:
            simple: ${body} is 'org.lesionnode.node.Job'
            steps:
              - to: jms:lesionnode.analysis
              - bean: {ref: retriever, method: queued}
