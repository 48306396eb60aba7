package org.missive.models.internal.unroll;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.NumberArray;
import org.missive.models.internal.program.Program;
import org.missive.models.internal.program.Statement;
import org.missive.models.internal.program.Symbol;

/** A program laid over its data: the size of every array, the rows of every statement, and every value that the data fix. */
public final class ProgramLayout {
    private final Program program;
    private final Map<String, ModelArray> byName = new LinkedHashMap<>();
    private final @Nullable ModelArray[] bySymbol;
    private final List<Definition> definitions = new ArrayList<>();

    private ProgramLayout(Program program) {
        this.program = program;
        this.bySymbol = new ModelArray[program.symbols().count()];
    }

    /** Lays a program out, or says in a {@link BadInputException} how it and its data disagree. */
    public static ProgramLayout of(Program program) {
        ProgramLayout layout = new ProgramLayout(program);
        for (Statement statement : program.statements()) {
            Definition definition = new Definition(
                    layout.definitions.size(),
                    statement,
                    layout.array(statement.target().symbol()));
            layout.definitions.add(definition);
            if (definition.defines()) {
                definition.array().definitions().add(definition);
            }
            statement.reads().forEach(layout::array);
        }
        new Sizing(layout).run();
        Evaluation.fixConstants(layout);
        return layout;
    }

    public Program program() {
        return program;
    }

    public int origin() {
        return program.origin();
    }

    public List<Definition> definitions() {
        return definitions;
    }

    /** The arrays that the program mentions. */
    public Map<String, ModelArray> arrays() {
        return byName;
    }

    /** The data, with every array that the program defines. */
    public Map<String, NumberArray> computed() {
        Map<String, NumberArray> all = new LinkedHashMap<>(program.data());
        definitions.stream()
                .map(Definition::array)
                .forEach(array -> all.put(array.name(), new NumberArray(array.dimensions(), array.values())));
        return all;
    }

    ModelArray array(Symbol symbol) {
        ModelArray array = bySymbol[symbol.id()];
        if (array == null) {
            array = new ModelArray(symbol.name(), origin());
            NumberArray given = program.data().get(symbol.name());
            if (given != null) {
                array.fill(given);
            }
            bySymbol[symbol.id()] = array;
            byName.put(symbol.name(), array);
        }
        return array;
    }

    /** Whether an expression reads nothing that a statement defines. */
    boolean isData(Expr expression) {
        boolean own = !(expression instanceof Expr.Name name)
                || array(name.symbol()).definitions().isEmpty();
        return own && expression.parts().stream().allMatch(this::isData);
    }

    String whyUnsized(ModelArray array) {
        if (!array.definitions().isEmpty()) {
            return array.name()
                    + " is needed before it can be worked out: either it depends on itself, or it has no known size (write its ranges, as in "
                    + array.name() + "[1:3]), or it stands in a loop's bounds or a left-hand index, which must be data";
        }
        Set<String> known = new TreeSet<>(program.data().keySet());
        definitions.forEach(definition -> known.add(definition.array().name()));
        return array.name() + " is neither defined nor in the data; " + Words.suggest(array.name(), known, "names");
    }
}
