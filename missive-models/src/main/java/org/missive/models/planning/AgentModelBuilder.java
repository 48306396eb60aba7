package org.missive.models.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.missive.core.BadInputException;
import org.missive.core.internal.discrete.LogTables;
import org.missive.core.internal.discrete.Tables;
import org.missive.core.internal.util.Words;

/**
 * Declares an {@link AgentModel}: names first, then the tables that use them. Each call checks its table at once, and
 * a {@link BadInputException} names the table and the column at fault.
 */
public final class AgentModelBuilder {
    private static final double MOST_COLUMNS = 1 << 22; // of one table, which bounds the time to fill it
    private static final double MOST_ENTRIES = 1 << 28; // of one table: two gigabytes
    private static final double LARGEST_UTILITY = 1e9; // so that sums of them keep their precision

    private final Domain actions;
    private final Domains states = new Domains("state");
    private final Domains observations = new Domains("observation");
    private final Map<Integer, double[]> priors = new HashMap<>();
    private final Map<Integer, Conditional> transitions = new HashMap<>();
    private final Map<Integer, Conditional> likelihoods = new HashMap<>();
    private final List<Preference> preferences = new ArrayList<>();
    private final BitSet preferred = new BitSet();

    AgentModelBuilder(List<String> actions) {
        this.actions = new Domain("actions", AgentModel.ACTION, actions);
    }

    /** Adds a hidden state. Unless told otherwise, it starts uniform and never changes. */
    public AgentModelBuilder state(String name, List<String> values) {
        if (name.equals(AgentModel.ACTION)) {
            throw new BadInputException("state \"action\"", "tables use this name for the action; choose another");
        }
        states.add(new Domain("state " + Words.quoted(name), name, values));
        return this;
    }

    /** Adds a hidden state whose values are named "0", "1" and so on. */
    public AgentModelBuilder state(String name, int values) {
        return state(name, Domain.numbered(values));
    }

    /** Adds an observation, which will need a likelihood. It may have the name of a state. */
    public AgentModelBuilder observation(String name, List<String> values) {
        observations.add(new Domain("observation " + Words.quoted(name), name, values));
        return this;
    }

    /** Adds an observation whose values are named "0", "1" and so on. */
    public AgentModelBuilder observation(String name, int values) {
        return observation(name, Domain.numbered(values));
    }

    /** Sets the belief about a state at the start of an episode. */
    public AgentModelBuilder prior(String state, Chances chances) {
        String table = "prior of " + Words.quoted(state);
        int index = states.indexOf(state, table);
        return once(priors, index, chances.over(states.get(index), () -> table), table);
    }

    /**
     * Sets how a state moves.
     *
     * @param given the states one step earlier that it depends on, and {@link AgentModel#ACTION} if it depends on that
     * @param columns its distribution for each combination of their values
     */
    public AgentModelBuilder transition(String state, List<String> given, Function<Given, Chances> columns) {
        String table = "transition of " + Words.quoted(state);
        int index = states.indexOf(state, table);
        return once(transitions, index, tabulate(table, states.get(index), given, columns), table);
    }

    /**
     * Sets how an observation arises.
     *
     * @param given the states of the same step that it depends on
     * @param columns its distribution for each combination of their values
     */
    public AgentModelBuilder likelihood(String observation, List<String> given, Function<Given, Chances> columns) {
        String table = "likelihood of " + Words.quoted(observation);
        int index = observations.indexOf(observation, table);
        if (given.contains(AgentModel.ACTION)) {
            throw new BadInputException(
                    table, "an observation cannot depend on the action; add a state that remembers the action");
        }
        return once(likelihoods, index, tabulate(table, observations.get(index), given, columns), table);
    }

    /**
     * Adds a preference over a group of observations, proportional to exp(utility). Groups may not overlap. A constant
     * utility is not the same as no preference: it makes the agent seek what the observations can tell it.
     */
    public AgentModelBuilder utilities(List<String> group, ToDoubleFunction<Given> utility) {
        return prefer(group, utility, (values, outcomes) -> {
            for (int i = 0; i < values.length; i++) {
                if (!(Math.abs(values[i]) <= LARGEST_UTILITY)) {
                    throw new BadInputException(
                            Preference.place(group),
                            "the utility of " + outcomes.apply(i) + " is " + Words.number(values[i])
                                    + "; use a number from -1e9 to 1e9");
                }
            }
            Tables.normalizeLogs(values);
            return values;
        });
    }

    /** Adds a preference as probabilities that sum to 1. Only an outcome that can never be predicted may have none. */
    public AgentModelBuilder preference(List<String> group, ToDoubleFunction<Given> probability) {
        return prefer(
                group,
                probability,
                (values, outcomes) -> LogTables.log(Chances.checked(values, outcomes, () -> Preference.place(group))));
    }

    /** Checks the model as a whole and compiles it. The builder can go on being used. */
    public AgentModel build() {
        if (states.count() == 0) {
            throw new BadInputException("states", "there are none; declare at least one");
        }
        double[][] start = new double[states.count()][];
        Conditional[] moves = new Conditional[states.count()];
        for (int state = 0; state < start.length; state++) {
            Domain domain = states.get(state);
            double[] prior = priors.get(state);
            Conditional move = transitions.get(state);
            start[state] = prior != null ? prior : Chances.uniform().over(domain, domain::name);
            moves[state] = move != null ? move : Conditional.constant(state, domain.size());
        }
        Conditional[] senses = new Conditional[observations.count()];
        for (int observation = 0; observation < senses.length; observation++) {
            Conditional sense = likelihoods.get(observation);
            if (sense == null) {
                throw new BadInputException(
                        "observation "
                                + Words.quoted(observations.get(observation).name()),
                        "it has no likelihood; say how it depends on the states");
            }
            senses[observation] = sense;
        }
        Slice slice = new Slice(
                actions, states.copy(), observations.copy(), List.of(moves), List.of(senses), List.copyOf(preferences));
        Reach.check(slice, start);
        return new AgentModel(slice, start);
    }

    /** The variable that a name stands for among a table's parents. */
    Domain parent(String name, String table) {
        return name.equals(AgentModel.ACTION) ? actions : states.get(states.indexOf(name, table));
    }

    Domain observed(String name, String table) {
        return observations.get(observations.indexOf(name, table));
    }

    private Conditional tabulate(String table, Domain child, List<String> given, Function<Given, Chances> columns) {
        List<Domain> variables = given.stream().map(name -> parent(name, table)).toList();
        combinations(table, variables, child.size());
        int[] parents = given.stream()
                .filter(name -> !name.equals(AgentModel.ACTION))
                .mapToInt(name -> states.indexOf(name, table))
                .toArray();
        return Conditional.tabulate(table, child, variables, parents, columns);
    }

    private AgentModelBuilder prefer(
            List<String> group,
            ToDoubleFunction<Given> rule,
            BiFunction<double[], IntFunction<String>, double[]> toLogs) {
        if (group.isEmpty()) {
            throw new BadInputException("preference", "it is over no observations; name at least one");
        }
        String table = Preference.place(group);
        int[] members = group.stream()
                .mapToInt(name -> observations.indexOf(name, table))
                .toArray();
        for (int member : members) {
            if (preferred.get(member)) {
                throw new BadInputException(
                        table,
                        Words.quoted(observations.get(member).name())
                                + " is in another preference too; join the two into one");
            }
        }
        List<Domain> variables =
                Arrays.stream(members).mapToObj(observations::get).toList();
        double[] values = new double[combinations(table, variables, 1)];
        Arrays.setAll(values, i -> rule.applyAsDouble(new Given(variables, i)));
        preferences.add(new Preference(
                variables, members, toLogs.apply(values, i -> new Given(variables, i).toString())));
        Arrays.stream(members).forEach(preferred::set);
        return this;
    }

    private static int combinations(String table, List<Domain> variables, int rows) {
        double count = 1;
        Set<String> seen = new HashSet<>();
        for (Domain variable : variables) {
            count *= variable.size();
            if (!seen.add(variable.name())) {
                throw new BadInputException(table, Words.quoted(variable.name()) + " is listed twice; remove one");
            }
        }
        if (count > MOST_COLUMNS || count * rows > MOST_ENTRIES) {
            throw new BadInputException(
                    table,
                    "its variables have " + Words.number(count) + " combinations, and the limit here is "
                            + Words.number(Math.floor(Math.min(MOST_COLUMNS, MOST_ENTRIES / rows)))
                            + "; let it depend on fewer");
        }
        return (int) count;
    }

    private <T> AgentModelBuilder once(Map<Integer, T> tables, int index, T value, String table) {
        if (tables.putIfAbsent(index, value) != null) {
            throw new BadInputException(table, "it is given twice; remove one");
        }
        return this;
    }
}
