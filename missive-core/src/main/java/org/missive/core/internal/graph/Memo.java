package org.missive.core.internal.graph;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A value that is worked out again only when one of the beliefs that it came from has been replaced. */
public final class Memo<T> implements Slot<Optional<Memo.Kept<T>>> {
    /** A value and the beliefs that it came from, which it does not keep alive. */
    public record Kept<T>(List<WeakReference<Object>> beliefs, T value) {}

    private final List<Node<?, ?>> nodes;

    /** A memo of something that depends on the beliefs of these nodes alone. */
    public Memo(Stream<? extends Node<?, ?>> nodes) {
        this.nodes = nodes.<Node<?, ?>>map(node -> node).toList();
    }

    @Override
    public Optional<Kept<T>> initial() {
        return Optional.empty();
    }

    /** The value kept in the state, or a new one if any of the beliefs has been replaced. */
    public T get(State state, Supplier<T> compute) {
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
