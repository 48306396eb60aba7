package org.missive.models.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.BadInputException;
import org.missive.data.internal.Source;
import org.missive.models.internal.tasks.CuedMaze;

class AgentModelTest {
    private static final Path MAZE = Path.of("../examples/tmaze.json");

    @TempDir
    Path folder;

    private AgentModel edited(String from, String to) throws IOException {
        String text = Files.readString(MAZE);
        String old = from.replace('\'', '"');
        assertThat(text).contains(old);
        String changed = text.replaceFirst(Pattern.quote(old), Matcher.quoteReplacement(to.replace('\'', '"')));
        return AgentModel.read(Files.writeString(folder.resolve("agent.json"), changed));
    }

    @Test
    void theFileAndTheBuilderDeclareTheSameMaze() throws IOException {
        AgentModel built = new CuedMaze().model();
        String windows = "\uFEFF" + Files.readString(MAZE).replace("\n", "\r\n");
        AgentModel read = AgentModel.read(Files.writeString(folder.resolve("saved.json"), windows));
        assertThat(read.states()).isEqualTo(built.states());
        assertThat(read.observations()).isEqualTo(built.observations());
        assertThat(meanCosts(read)).containsExactly(meanCosts(built), within(1e-12));
    }

    private static double[] meanCosts(AgentModel model) {
        return new Agent(model)
                .plan().search().children().stream()
                        .mapToDouble(Branch::meanCost)
                        .toArray();
    }

    @Test
    void theCueIsWorthAVisitOnlyForWhatItTells() throws IOException {
        AgentModel mute =
                edited("'cue': {'left': 'left', 'right': 'right'}", "'cue': {'*': {'left': 0.5, 'right': 0.5}}");
        assertThat(new Agent(mute).plan().action()).isNotEqualTo("cue");
        AgentModel informed = edited("'name': 'food',", "'name': 'food', 'prior': 'right',");
        assertThat(new Agent(informed).plan().action()).isEqualTo("right");
    }

    @Test
    void countsListsAndWildcardsAreRead() throws IOException {
        AgentModel model = AgentModel.read(Files.writeString(folder.resolve("short.json"), """
                {"actions": 2, "observations": [],
                 "states": [{"name": "s", "values": 3, "prior": {"1": 0.8, "*": 0.1},
                             "given": ["action", "s"], "table": [2, [0, [0.333333, 0.333333, 0.333333], 1]]}]}
                """));
        Agent agent = new Agent(model);
        agent.act("1");
        assertThat(agent.beliefs().probability("s", "1")).isCloseTo(0.1 + 0.8 / 3, within(1e-15));
        agent.act("0");
        assertThat(agent.beliefs().probability("s", "2")).isCloseTo(1, within(1e-15));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'food': 0.9 | 'food': 0.8 | likelihood of "taste", column place=left, food=left: its probabilities sum to 0.9;
            'food': 0.9, 'shock': 0.1 | 'food': 1.1, 'shock': -0.1 | the probability of "shock" is -0.1
            'food': 0.9 | 'food': null | a number belongs here, not null
            'food': 0.9 | 'food': 1e999 | the probability of "food" is Infinity
            'food': 0.9 | 'fod': 0.9 | "taste" has no value "fod"; did you mean "food"?
            'food': 0.9 | 'shock': 0.9 | Duplicate field 'shock'
            'prior': 'centre' | 'prior': [1, 0] | prior of "place": it has 2 numbers; give one for each of centre,
            'prior': 'centre' | 'prior': 0.5 | 0.5 is no distribution
            'prior' | 'priors' | state "place": "priors" is not a key here; did you mean "prior"?
            , '*': 'none'} | } | likelihood of "hint", place=centre: it is missing
            {'cue': { | {'queue': { | "place" has no value "queue"
            'table': ['centre', | 'table': [ | the list has 3 items; give one for each value of "place"
            ['place', 'action'] | ['plaice', 'action'] | no state "plaice"; did you mean "place"?
            ['place', 'action'] | 'place' | "given" holds "place"; make it a list of names
            'given': ['place', 'action'], | ` ` | state "place": "given" is missing
            'name': 'food' | 'name': 'place' | state "place": it is declared twice
            'name': 'food' | 'name': 'action' | tables use this name for the action
            'values': ['left', 'right'] | 'values': 0 | state "food": "values" is 0
            'values': ['left', 'right'] | 'values': ['left', '*'] | choose another name
            ['left', 'right', 'cue'] | ['left', 'left'] | actions: "left" is listed twice
            'over': ['hint'] | 'over': ['taste'] | "taste" is in another preference too
            'over': ['hint'] | 'over': ['hint', 'hint'] | "hint" is listed twice
            'utilities': 0 | 'utilities': 1e300 | the utility of hint=none is
            'utilities': 0 | 'probabilities': 0.5 | preference over "hint": its probabilities sum to 1.5
            'utilities': 0 | 'probabilities': [0.5, 0.5, 0] | hint=right can happen but has probability 0
            , 'utilities': 0 | ` ` | preference 2: give it either
            'version': 1 | 'version': 2 | reads agents of version 1
            'version': 1, | 'version': 1 | line 3, column
            """)
    void faultsInAFileHaveAPlaceAndACause(String from, String to, String message) {
        assertThatThrownBy(() -> edited(from, to))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("agent.json")
                .hasMessageContaining(message);
    }

    @Test
    void noCutOrLostCharacterIsAFaultOfOurs() throws IOException {
        String text = Files.readString(MAZE).strip().replaceAll("\\s+", " ");
        for (int at = 0; at < text.length(); at++) {
            Source cut = source(text.substring(0, at));
            assertThatThrownBy(() -> AgentFile.read(cut)).isInstanceOf(BadInputException.class);
            Source holed = source(text.substring(0, at) + text.substring(at + 1));
            Throwable fault = catchThrowable(() -> AgentFile.read(holed));
            assertThat(fault == null || fault instanceof BadInputException)
                    .as("%s", fault)
                    .isTrue();
        }
    }

    private static Source source(String text) {
        return Source.of("agent", new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
    }

    @Test
    void aZeroPreferenceIsAllowedOnlyOutOfReach() {
        Function<Integer, AgentModelBuilder> ladder = top -> AgentModel.withActions("climb")
                .state("rung", 4)
                .observation("rung", 4)
                .prior("rung", Chances.certain("0"))
                .transition(
                        "rung", List.of("rung"), given -> Chances.certain("" + Math.min(top, given.index("rung") + 1)))
                .likelihood("rung", List.of("rung"), given -> Chances.certain(given.value("rung")))
                .preference(List.of("rung"), given -> given.index("rung") < 3 ? 1 / 3.0 : 0);
        Branch first =
                new Agent(ladder.apply(2).build()).plan().search().children().get(0);
        assertThat(first.meanCost()).isCloseTo(Math.log(3), within(1e-12));
        assertThatThrownBy(ladder.apply(3)::build).hasMessageContaining("rung=3 can happen");
    }

    @Test
    void theBuilderRefusesWhatCannotBeRun() {
        AgentModelBuilder builder = AgentModel.withActions("a");
        assertThatThrownBy(builder::build).hasMessageContaining("declare at least one");
        List<String> states = IntStream.range(0, 30).mapToObj(i -> "s" + i).toList();
        states.forEach(state -> builder.state(state, 2));
        assertThatThrownBy(() -> builder.transition("s0", states, given -> Chances.uniform()))
                .hasMessageContaining("1073741824 combinations");
        assertThatThrownBy(() -> builder.transition("s0", List.of(), given -> Chances.certain(given.value("s1"))))
                .hasMessageContaining("does not depend on \"s1\"");
        builder.observation("o", 2);
        assertThatThrownBy(builder::build).hasMessageContaining("it has no likelihood");
        assertThatThrownBy(() -> builder.likelihood("o", List.of("action"), given -> Chances.uniform()))
                .hasMessageContaining("cannot depend on the action");
        builder.likelihood("o", List.of(), given -> Chances.uniform());
        for (int i = 0; i < 30; i++) {
            for (int j = 0; j < i; j++) {
                builder.observation(i + "," + j, 2)
                        .likelihood(i + "," + j, List.of("s" + i, "s" + j), given -> Chances.uniform());
            }
        }
        assertThatThrownBy(builder::build)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("they tie the states");
    }
}
