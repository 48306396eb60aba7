package org.missive.regression.internal.file;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.prior.PriorSites;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.graph.Nodes;

/** A component's "priorSites": the normal stand-ins for priors that are not normal, one packed array for each. */
final class PriorSitesJson {

    private PriorSitesJson() {}

    static @Nullable List<JsonObject> write(Nodes nodes, State beliefs) {
        List<JsonObject> sites = nodes.priorSites().stream()
                .map(prior -> new JsonObject().pack("site", beliefs.get(prior)))
                .toList();
        return sites.isEmpty() ? null : sites;
    }

    static void restore(JsonObject component, Nodes nodes, State beliefs) {
        List<PriorSites> priors = nodes.priorSites();
        List<double[]> sites =
                priors.isEmpty() ? List.of() : component.objects("priorSites", site -> site.unpackNumbers("site"));
        for (int k = 0; k < priors.size(); k++) {
            beliefs.set(priors.get(k), sites.get(k));
        }
    }
}
