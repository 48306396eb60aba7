package org.missive.models.planning;

import java.util.List;
import java.util.function.Function;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Source;
import org.missive.data.internal.json.JsonFields;
import org.missive.data.internal.json.JsonObject;
import org.missive.data.internal.json.JsonText;

/** Reads an agent's model from JSON. The builder checks the tables; this checks the file's shape. */
final class AgentFile {
    private static final long VERSION = 1;

    private final AgentModelBuilder builder;

    private AgentFile(AgentModelBuilder builder) {
        this.builder = builder;
    }

    static AgentModel read(Source source) {
        JsonObject root = JsonText.parse(source);
        try {
            return read(root);
        } catch (BadInputException e) {
            throw new BadInputException(source.name(), String.valueOf(e.getMessage()), e);
        }
    }

    private static AgentModel read(JsonObject root) {
        if (root.has("version") && !Long.valueOf(VERSION).equals(root.members().get("version"))) {
            throw new BadInputException(
                    "version", "this Missive reads agents of version " + VERSION + "; use a newer one, or correct it");
        }
        JsonFields top = new JsonFields(root, "the agent")
                .only("version", "description", "actions", "states", "observations", "preferences");
        AgentFile file = new AgentFile(new AgentModelBuilder(values(top, "actions")));
        List<JsonFields> states = top.objects("states", "state");
        List<JsonFields> observations = top.objects("observations", "observation");
        for (JsonFields state : states) {
            state.only("name", "description", "values", "prior", "given", "table");
            file.builder.state(state.name("name"), values(state, "values"));
        }
        for (JsonFields observation : observations) {
            observation.only("name", "description", "values", "given", "table");
            file.builder.observation(observation.name("name"), values(observation, "values"));
        }
        states.forEach(file::stateTables);
        observations.forEach(file::likelihood);
        if (top.has("preferences")) {
            top.objects("preferences", "preference").forEach(file::preference);
        }
        return file.builder.build();
    }

    private static List<String> values(JsonFields fields, String key) {
        if (fields.get(key) instanceof Long count) {
            if (count < 1 || count > Domain.MOST_VALUES) {
                throw new BadInputException(
                        fields.place(), Words.quoted(key) + " is " + count + "; use 1 to " + Domain.MOST_VALUES);
            }
            return Domain.numbered(count.intValue());
        }
        List<String> values = fields.names(key);
        if (values.contains(NestedTable.OTHERS)) {
            throw new BadInputException(fields.place(), "tables use \"*\" for all other values; choose another name");
        }
        return values;
    }

    private void stateTables(JsonFields state) {
        String name = state.name("name");
        if (state.has("prior")) {
            builder.prior(name, NestedTable.chances(state.get("prior"), () -> "prior of " + Words.quoted(name)));
        }
        if (state.has("given") || state.has("table")) {
            builder.transition(name, state.names("given"), columns(state, "transition of " + Words.quoted(name)));
        }
    }

    private void likelihood(JsonFields observation) {
        String name = observation.name("name");
        builder.likelihood(
                name, observation.names("given"), columns(observation, "likelihood of " + Words.quoted(name)));
    }

    private Function<Given, Chances> columns(JsonFields fields, String place) {
        List<Domain> given = fields.names("given").stream()
                .map(name -> builder.parent(name, place))
                .toList();
        return new NestedTable(place, given, fields.get("table"))::chances;
    }

    private void preference(JsonFields fields) {
        fields.only("over", "description", "utilities", "probabilities");
        boolean utilities = fields.has("utilities");
        if (utilities == fields.has("probabilities")) {
            throw new BadInputException(fields.place(), "give it either \"utilities\" or \"probabilities\"");
        }
        List<String> group = fields.names("over");
        String place = Preference.place(group);
        List<Domain> over =
                group.stream().map(name -> builder.observed(name, place)).toList();
        NestedTable table = new NestedTable(place, over, fields.get(utilities ? "utilities" : "probabilities"));
        if (utilities) {
            builder.utilities(group, table::number);
        } else {
            builder.preference(group, table::number);
        }
    }
}
