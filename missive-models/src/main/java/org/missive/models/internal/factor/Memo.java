package org.missive.models.internal.factor;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;

/** A value that is worked out again only when one of the beliefs that it came from has been replaced. */
final class Memo<T> implements Slot<Optional<Memo.Kept<T>>> {
    record Kept<T>(List<WeakReference<Object>> beliefs, T value) {}

    private final List<Node<?, ?>> nodes;

    Memo(Stream<? extends Node<?, ?>> nodes) {
        this.nodes = nodes.<Node<?, ?>>map(node -> node).toList();
    }

    @Override
    public Optional<Kept<T>> initial() {
        return Optional.empty();
    }

    T get(State state, Supplier<T> compute) {
        Optional<Kept<T>> kept = state.get(this);
        if (kept.isPresent()
                && IntStream.range(0, nodes.size())
                        .allMatch(i -> kept.get().beliefs().get(i).refersTo(state.get(nodes.get(i))))) {
            return kept.get().value();
        }
        T value = compute.get();
        state.set(
                this,
                Optional.of(new Kept<>(
                        nodes.stream()
                                .map(node -> new WeakReference<Object>(state.get(node)))
                                .toList(),
                        value)));
        return value;
    }
}
