<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="org.lesionnode" level="INFO"/>
  <!-- The DICOM toolkit quotes attribute values, which may name a patient. -->
  <logger name="org.aoju" level="OFF"/>
  <!-- It logs a failed start, such as a port in use, with a stack trace; the command says the same in a line. -->
  <logger name="org.apache.camel.impl.engine.AbstractCamelContext" level="OFF"/>
  <!-- It warns of tables in the fonts that the reports do not use. -->
  <logger name="org.apache.fontbox" level="ERROR"/>
  <root level="WARN">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
