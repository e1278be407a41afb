# outcome queue -> outbox -> delivery queue -> schedule -> PACS

# Results are filed before they are sent, so that no fault of the PACS ever costs a second analysis.
- route:
    id: file
    errorHandler:
      noErrorHandler: {} # a failure returns the message to its queue
    from:
      uri: jms:lesionnode.outcomes
      steps:
        - to: direct:set-aside-unreadable
        - split:
            method: {ref: outbox, method: "fileOrGiveUp(${body}, ${header.JMSXDeliveryCount})"}
            stopOnException: true
            steps:
              - choice:
                  when:
                    # Dead letters stay in their queue until a retry.
                    - simple: ${body.kind} == 'dead-letter'
                      steps:
                        - to: jms:lesionnode.dead-letters
                  otherwise:
                    steps:
                      - to: jms:lesionnode.delivery

# A queue has one order for all destinations, so deliveries leave it at once for the catalogue's schedule.
- route:
    id: schedule
    errorHandler:
      noErrorHandler: {}
    from:
      uri: jms:lesionnode.delivery
      steps:
        - to: direct:set-aside-unreadable
        - bean: {ref: deliveryScheduler, method: schedule}

# One association or STOW-RS request for each series and destination, so that a PACS that refuses the SEG still gets the SR.
- route:
    id: deliver
    errorHandler:
      noErrorHandler: {}
    from:
      uri: delivery:due
      steps:
        - setVariable: {name: delivery, simple: "${body}"}
        - setHeader: {name: destination, simple: "${body.destination}"}
        - doTry:
            steps:
              - bean: {ref: deliveryTracker, method: files}
              - to: dicom:store
              - bean: {ref: deliveryTracker, method: "delivered(${variable.delivery})"}
            doCatch:
              # Any failure, or one series would hold up its destination for ever.
              - exception: [java.lang.Exception]
                steps:
                  - bean: {ref: deliveryTracker, method: "failed(${variable.delivery}, ${exception})"}
                  - choice:
                      when:
                        - simple: ${body.kind} == 'dead-letter'
                          steps:
                            - to: jms:lesionnode.dead-letters
                            - bean: {ref: deliveryScheduler, method: "unschedule(${variable.delivery})"}
                      otherwise:
                        steps:
                          - bean: {ref: deliveryScheduler, method: schedule}

- route:
    id: set-aside-unreadable
    errorHandler:
      noErrorHandler: {}
    from:
      uri: direct:set-aside-unreadable
      steps:
        - filter:
            simple: ${body.kind} == 'unreadable'
            steps:
              - log: {logName: org.lesionnode.queues, loggingLevel: ERROR, message: "A message is moved to the dead letters: ${body.cause}"}
              - to: jms:lesionnode.dead-letters
              - stop: {}
