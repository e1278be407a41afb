package org.lesionnode.node.routing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.DefaultEndpoint;
import org.apache.camel.support.DefaultProducer;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.node.delivery.Destinations;

/**
 * Camel's {@code dicom:} scheme. From {@code dicom:store} comes an exchange for each C-STORE. What goes to it is a list
 * of files, which is sent to the destination that the header {@code destination} names, by C-STORE or STOW-RS.
 */
public final class DicomComponent extends DefaultComponent {
    private final Listening listening;
    private final Destinations destinations;

    public DicomComponent(Listening listening, Destinations destinations) {
        this.listening = listening;
        this.destinations = destinations;
    }

    @Override
    protected Endpoint createEndpoint(String uri, String service, Map<String, Object> parameters) {
        if (!service.equals("store")) {
            throw new IllegalArgumentException("The only DICOM endpoint is dicom:store");
        }
        return new DefaultEndpoint(uri, this) {
            @Override
            public Consumer createConsumer(Processor route) {
                return new DicomConsumer(this, route, listening);
            }

            @Override
            public Producer createProducer() {
                return new DefaultProducer(this) {
                    @Override
                    public void process(Exchange exchange) throws IOException {
                        send(exchange);
                    }
                };
            }
        };
    }

    private void send(Exchange exchange) throws IOException {
        String name = exchange.getIn().getHeader("destination", String.class);
        List<?> files = exchange.getIn().getBody(List.class);
        destinations.store(name, files.stream().map(Path.class::cast).toList());
    }
}
