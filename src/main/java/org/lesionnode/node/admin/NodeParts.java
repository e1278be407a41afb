package org.lesionnode.node.admin;

import org.lesionnode.dicom.net.StoreServer;
import org.lesionnode.node.delivery.Destinations;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.prior.PriorSelector;
import org.lesionnode.node.queue.Broker;
import org.lesionnode.node.store.Catalogue;

/** The running parts that the status page and the metrics ask. */
public record NodeParts(
        DataFolder data,
        Catalogue catalogue,
        Broker broker,
        Destinations destinations,
        PriorSelector priors,
        StoreServer scp) {}
