# scanner -> inbox -> triage -> analysis queue
# A bean's name is that of its class, in a package under org.lesionnode.node.

# One exchange for each C-STORE. The SCU is answered when it ends, so success means "on disk and synced".
- route:
    id: receive
    errorHandler:
      noErrorHandler: {} # a failure becomes the status of the response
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
                      logName: org.lesionnode.triage
                      loggingLevel: WARN
                      message: "Studies wait in the inbox: ${exception.message}"
                  - delay: {constant: 3000, asyncDelayed: false}

# Selects the series and the prior, and acts on the decision.
- route:
    id: triage
    errorHandler:
      noErrorHandler: {}
    from:
      uri: direct:triage
      steps:
        - bean: {ref: studyTriage, method: decide}
        - choice:
            when:
              - simple: ${body.decision} == 'analyse'
                steps:
                  - setBody: {simple: "${body.job}"}
                  - to: jms:lesionnode.analysis
                  - bean: {ref: studyTriage, method: markQueued}
              # There is no usable FLAIR. The refusal needs no worker.
              - simple: ${body.decision} == 'refuse'
                steps:
                  - setBody: {simple: "${body.outcome}"}
                  - to: jms:lesionnode.outcomes
                  - bean: {ref: studyTriage, method: markQueued}
              # A study rule keeps the node away from it. Nothing is sent.
              - simple: ${body.decision} == 'skip'
                steps:
                  - log: {logName: org.lesionnode.triage, message: "Study ${body.study.id}: skipped. ${body.reason}"}
              # The selected series were analysed before.
              - simple: ${body.decision} == 'unchanged'
                steps:
                  - bean: {ref: studyTriage, method: markUnchanged}
              # The same, but no visit record was kept, which a later study needs. No results are sent.
              - simple: ${body.decision} == 'analyse-as-prior'
                steps:
                  - bean: {ref: studyTriage, method: markUnchanged}
                  - setBody: {simple: "${body.job}"}
                  - to: jms:lesionnode.analysis
              # The study stays in the inbox, and comes to triage again.
              - simple: ${body.decision} in 'await-prior,await-images,await-queue'
                steps:
                  - log: {logName: org.lesionnode.triage, loggingLevel: DEBUG, message: "Study ${body.study.id}: ${body.decision}"}
