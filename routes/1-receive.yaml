# scanner -> inbox -> analysis queue

# One exchange for each C-STORE. The sender is answered when it ends, so success means "on disk and synced".
- route:
    id: receive
    errorHandler:
      noErrorHandler: {} # a failure becomes the status of the answer
    from:
      uri: dicom:store
      steps:
        - bean: {ref: inbox, method: store}

# A study is complete after a quiet period with no association open for it.
- route:
    id: complete
    errorHandler:
      noErrorHandler: {}
    from:
      uri: timer:complete?delay=0&period=250
      steps:
        - doTry:
            steps:
              - bean: {ref: inbox, method: completeStudies}
              - filter:
                  simple: ${body.size} > 0
                  steps:
                    - bean: {ref: broker, method: requireUp}
                    - split:
                        simple: ${body}
                        steps:
                          - to: direct:triage
            doCatch:
              - exception: [java.lang.Exception]
                steps:
                  - log:
                      logName: org.lesionnode.node.Triage
                      loggingLevel: WARN
                      message: "Studies wait in the inbox: ${exception.message}"
                  - delay: {constant: 3000, asyncDelayed: false}

# Chooses the series and the prior. Nothing follows when the same images were analysed before, or while the prior is on
# its way.
- route:
    id: triage
    errorHandler:
      noErrorHandler: {}
    from:
      uri: direct:triage
      steps:
        - bean: {ref: triage, method: examine}
        - choice:
            when:
              - simple: ${body} is 'org.lesionnode.node.Job'
                steps:
                  - to: jms:lesionnode.analysis
                  - bean: {ref: triage, method: queued}
              # There is nothing to analyse, so the refusal needs no worker.
              - simple: ${body} is 'org.lesionnode.node.Outcome'
                steps:
                  - to: jms:lesionnode.outcomes
                  - bean: {ref: triage, method: queued}
