# outcome queue -> outbox -> delivery queue -> PACS

# Results are filed before they are sent, so that no fault of the PACS ever costs a second analysis.
- route:
    id: file
    errorHandler:
      noErrorHandler: {} # a failure returns the message to its queue
    from:
      uri: jms:lesionnode.outcomes
      steps:
        - split:
            method: {ref: outbox, method: file}
            stopOnException: true
            steps:
              - to: direct:enqueue

# One association or STOW-RS request for each series and destination, so that a PACS that refuses the SEG still gets the SR.
- route:
    id: deliver
    errorHandler:
      noErrorHandler: {}
    from:
      uri: jms:lesionnode.delivery
      steps:
        - filter:
            method: {ref: deliveryTracker, method: isPending}
            steps:
              - setVariable: {name: delivery, simple: "${body}"}
              - setHeader: {name: destination, simple: "${body.destination}"}
              - doTry:
                  steps:
                    - bean: {ref: deliveryTracker, method: files}
                    - to: dicom:store
                    - bean: {ref: deliveryTracker, method: "delivered(${variable.delivery})"}
                  doCatch:
                    # Gives the same delivery with a later time, or a dead letter.
                    - exception: [java.io.IOException]
                      steps:
                        - bean: {ref: deliveryTracker, method: "failed(${variable.delivery}, ${exception})"}
                        - to: direct:enqueue

# Dead letters stay in their queue until POST /retry.
- route:
    id: enqueue
    errorHandler:
      noErrorHandler: {}
    from:
      uri: direct:enqueue
      steps:
        - choice:
            when:
              - simple: ${body.kind} == 'dead-letter'
                steps:
                  - to: jms:lesionnode.dead-letters
            otherwise:
              steps:
                - to: jms:lesionnode.delivery
