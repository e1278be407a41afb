# a reader's SEG -> triage
# The inbox keeps each SEG apart from the images. It is examined once its study is analysed.

- route:
    id: correct
    errorHandler:
      noErrorHandler: {}
    from:
      uri: timer:corrections?delay=0&period=500
      steps:
        - doTry:
            steps:
              - bean: {ref: segExaminer, method: dueSegs}
              - split:
                  simple: ${body}
                  stopOnException: true
                  steps:
                    # With 'correct', the study comes to triage again, and its job carries the reader's decisions. A
                    # sign-off on the review page does the same. With 'hold', 'not-a-correction' or 'await-images', the study's
                    # page says why.
                    - bean: {ref: segExaminer, method: decide}
                    - log: {logName: org.lesionnode.corrections, message: "Study ${body.study}: a SEG: ${body.decision}"}
            doCatch:
              - exception: [java.lang.Exception]
                steps:
                  - log:
                      logName: org.lesionnode.corrections
                      loggingLevel: WARN
                      message: "SEGs wait: ${exception.message}"
                  - delay: {constant: 3000, asyncDelayed: false}
