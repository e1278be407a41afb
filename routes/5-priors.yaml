# PACS -> analysis queue
# Files whose names begin with "5-" run when follow-up.retrieve is get or move. The study that needs the prior waits in
# the inbox meanwhile, but no longer than follow-up.wait-seconds.

- route:
    id: ask-for-priors
    errorHandler:
      noErrorHandler: {}
    from:
      uri: timer:priors?delay=0&period=250
      steps:
        - doTry:
            steps:
              - bean: {ref: priorRetriever, method: dueQueries}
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
                      logName: org.lesionnode.priors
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
        - bean: {ref: priorRetriever, method: retrieve}
        - choice:
            when:
              - simple: ${body.decision} == 'analyse-as-prior'
                steps:
                  - setBody: {simple: "${body.job}"}
                  - to: jms:lesionnode.analysis
                  - bean: {ref: priorRetriever, method: markQueued}
              # The study goes on without this prior, and the PACS is asked again later.
              - simple: ${body.decision} == 'failed'
                steps:
                  - log:
                      logName: org.lesionnode.priors
                      loggingLevel: WARN
                      message: "Study ${body.study}: no prior from the PACS: ${body.cause}"
              # With 'nothing-new', the node has the latest prior already, or there is none.
