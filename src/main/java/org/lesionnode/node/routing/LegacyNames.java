package org.lesionnode.node.routing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.engine.DefaultClassResolver;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.delivery.DeliveryTracker;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.prior.PriorRetriever;
import org.lesionnode.node.prior.RetrievalResult;
import org.lesionnode.node.queue.DeadLetter;
import org.lesionnode.node.queue.Delivery;
import org.lesionnode.node.queue.Job;
import org.lesionnode.node.queue.Outcome;
import org.lesionnode.node.queue.QueueMessage;
import org.lesionnode.node.receive.StudyTriage;
import org.lesionnode.node.receive.TriageResult;
import org.lesionnode.node.store.PriorQueryTable;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.worker.JobProcessor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The beans and class names that the routes of release 0.1.0 use. A site's edited copy of them goes on working. */
final class LegacyNames {
    private static final Logger LOG = LoggerFactory.getLogger(LegacyNames.class);
    private static final String PACKAGE = "org.lesionnode.node.";
    private static final Map<String, Class<?>> CLASSES = Map.of(
            PACKAGE + "QueueMessage", QueueMessage.class,
            PACKAGE + "Job", Job.class,
            PACKAGE + "Outcome", Outcome.class,
            PACKAGE + "Delivery", Delivery.class,
            PACKAGE + "DeadLetter", DeadLetter.class,
            PACKAGE + "StudyRecord", StudyRecord.class,
            PACKAGE + "StudyId", StudyId.class,
            PACKAGE + "PriorQueries$Query", PriorQueryTable.Query.class);

    private LegacyNames() {}

    static void addTo(CamelContext camel, List<Object> beans) {
        camel.setClassResolver(new DefaultClassResolver(camel) {
            @Override
            protected @Nullable Class<?> loadClass(String name, ClassLoader loader) {
                return CLASSES.containsKey(name) ? CLASSES.get(name) : super.loadClass(name, loader);
            }
        });
        for (Object bean : beans) {
            if (bean instanceof StudyTriage triage) {
                camel.getRegistry().bind("triage", new LegacyTriage(triage));
            } else if (bean instanceof PriorRetriever retriever) {
                camel.getRegistry().bind("retriever", new LegacyRetriever(retriever));
            } else if (bean instanceof DeliveryTracker tracker) {
                camel.getRegistry().bind("courier", new LegacyCourier(tracker));
            } else if (bean instanceof JobProcessor) {
                camel.getRegistry().bind("analyst", bean);
            }
        }
    }

    record LegacyTriage(StudyTriage triage) {
        public @Nullable QueueMessage examine(StudyRecord study) throws IOException {
            TriageResult result = triage.decide(study);
            if (result instanceof TriageResult.Unchanged || result instanceof TriageResult.AnalyseAsPrior) {
                triage.markUnchanged(result);
            }
            if (result instanceof TriageResult.Analyse analyse) {
                return analyse.job();
            }
            if (result instanceof TriageResult.AnalyseAsPrior asPrior) {
                return asPrior.job();
            }
            return result instanceof TriageResult.Refuse refuse ? refuse.outcome() : null;
        }

        public void queued(QueueMessage message) {
            if (!(message instanceof Job job && job.servesAsPriorOnly())) {
                triage.markQueued(message);
            }
        }
    }

    record LegacyRetriever(PriorRetriever retriever) {
        public List<PriorQueryTable.Query> due() {
            return retriever.dueQueries();
        }

        public @Nullable Job fetch(PriorQueryTable.Query query) {
            RetrievalResult result = retriever.retrieve(query);
            if (result instanceof RetrievalResult.QueryFailed failed) {
                LOG.warn("Study {}: no prior from the PACS: {}", failed.study(), failed.cause());
            }
            return result instanceof RetrievalResult.Retrieved retrieved ? retrieved.job() : null;
        }

        public void queued(Job job) {
            retriever.markQueued(job);
        }
    }

    record LegacyCourier(DeliveryTracker tracker) {
        public boolean isOwed(Delivery delivery) {
            return tracker.isPending(delivery);
        }

        public List<Path> files(Delivery delivery) throws IOException {
            return tracker.files(delivery);
        }

        public void delivered(Delivery delivery) {
            tracker.delivered(delivery);
        }

        public QueueMessage failed(Delivery delivery, Exception failure) {
            return tracker.failed(delivery, failure);
        }
    }
}
