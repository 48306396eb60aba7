package org.missive.core.internal.graph;

import java.util.List;

/** Fragments that are handed on as one. A graph takes them apart. */
public interface Bundle extends Fragment {
    List<Fragment> fragments();

    @Override
    default List<Edge<?>> edges() {
        return fragments().stream()
                .flatMap(fragment -> fragment.edges().stream())
                .toList();
    }

    @Override
    default double expectedLogFactor(State state) {
        double sum = 0;
        for (Fragment fragment : fragments()) {
            sum += fragment.expectedLogFactor(state);
        }
        return sum;
    }
}
