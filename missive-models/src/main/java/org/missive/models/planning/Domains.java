package org.missive.models.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;

/** The states of a model, or its observations, in the order declared. */
final class Domains {
    private final String kind;
    private final List<Domain> all = new ArrayList<>();
    private final Map<String, Integer> places = new LinkedHashMap<>();

    Domains(String kind) {
        this.kind = kind;
    }

    void add(Domain domain) {
        if (places.putIfAbsent(domain.name(), all.size()) != null) {
            throw new BadInputException(
                    kind + " " + Words.quoted(domain.name()), "it is declared twice; remove or rename one");
        }
        all.add(domain);
    }

    Domains copy() {
        Domains copy = new Domains(kind);
        all.forEach(copy::add);
        return copy;
    }

    int count() {
        return all.size();
    }

    Domain get(int index) {
        return all.get(index);
    }

    int[] sizes() {
        return all.stream().mapToInt(Domain::size).toArray();
    }

    List<String> names(int[] indices) {
        return Arrays.stream(indices).mapToObj(index -> all.get(index).name()).toList();
    }

    int indexOf(String name, String place) {
        Integer index = places.get(name);
        if (index == null) {
            String remedy = all.isEmpty() ? "declare it first" : Words.suggest(name, places.keySet(), kind + "s");
            throw new BadInputException(place, "no " + kind + " " + Words.quoted(name) + "; " + remedy);
        }
        return index;
    }
}
