package org.lesionnode.node.routing;

import java.io.IOException;
import java.util.Objects;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.net.IncomingInstance;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.dicom.net.StoreServer;

/** Runs a route for each C-STORE, and answers the sender only when the route has ended. */
final class DicomConsumer extends DefaultConsumer {
    private final Listening listening;

    private volatile @Nullable StoreServer server;

    DicomConsumer(Endpoint endpoint, Processor route, Listening listening) {
        super(endpoint, route);
        this.listening = listening;
    }

    StoreServer server() {
        return Objects.requireNonNull(server);
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        server = StoreServer.start(listening, this::route);
    }

    @Override
    protected void doStop() throws Exception {
        if (server != null) {
            server.close();
        }
        super.doStop();
    }

    private void route(IncomingInstance instance) throws IOException {
        Exchange exchange = getEndpoint().createExchange();
        exchange.getIn().setBody(instance);
        try {
            getProcessor().process(exchange);
        } catch (Exception failure) {
            exchange.setException(failure);
        }
        Exception failure = exchange.getException();
        if (failure instanceof IOException outOfResources) {
            throw outOfResources;
        }
        if (failure != null) {
            throw RuntimeCamelException.wrapRuntimeException(failure);
        }
    }
}
