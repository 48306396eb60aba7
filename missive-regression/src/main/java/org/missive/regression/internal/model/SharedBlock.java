package org.missive.regression.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.missive.core.internal.rows.Strip;
import org.missive.regression.internal.term.Effects;
import org.missive.regression.internal.term.Grouping;

/**
 * One grouping's block of effects in all predictors of a model. Effects that share a covariance are neighbours.
 *
 * @param whole the grouping with every formula's effects and curves
 * @param positions for each formula, where each of its own effects lies in the block
 * @param owners the formula of each place in the block
 */
record SharedBlock(Grouping whole, List<int[]> positions, int[] owners) {

    private record Member(int part, int first, Effects effects) {}

    static SharedBlock of(List<LinearPredictor.Definition> parts, int index) {
        Map<Object, List<Member>> covariances = new LinkedHashMap<>();
        List<Grouping> own =
                parts.stream().map(part -> part.terms().groupings().get(index)).toList();
        for (int p = 0; p < own.size(); p++) {
            for (int e = 0, first = 0; e < own.get(p).effects().size(); e++) {
                Member member = new Member(p, first, own.get(p).effects().get(e));
                List<List<String>> shares = parts.get(p).shares();
                String share = shares.isEmpty() ? "" : shares.get(index).get(e);
                covariances
                        .computeIfAbsent(share.isEmpty() ? member : share, key -> new ArrayList<>())
                        .add(member);
                first += member.effects().size();
            }
        }
        List<int[]> positions =
                own.stream().map(grouping -> new int[grouping.blockSize()]).toList();
        int[] owners = new int[own.stream().mapToInt(Grouping::blockSize).sum()];
        int next = 0;
        for (Member member : covariances.values().stream().flatMap(List::stream).toList()) {
            for (int k = 0; k < member.effects().size(); k++, next++) {
                positions.get(member.part())[member.first() + k] = next;
                owners[next] = member.part();
            }
        }
        for (int p = 0; p < own.size(); p++) {
            for (int k = own.get(p).effects().stream().mapToInt(Effects::size).sum();
                    k < positions.get(p).length;
                    k++, next++) {
                positions.get(p)[k] = next;
                owners[next] = p;
            }
        }
        Grouping any = own.get(0);
        Grouping whole = new Grouping(
                any.label(),
                any.parts(),
                any.levels(),
                covariances.values().stream().map(SharedBlock::joined).toList(),
                own.stream().flatMap(grouping -> grouping.curves().stream()).toList());
        return new SharedBlock(whole, positions, owners);
    }

    private static Effects joined(List<Member> members) {
        return new Effects(
                members.stream()
                        .flatMap(member -> member.effects().products().stream())
                        .toList(),
                members.stream()
                        .flatMapToDouble(
                                member -> Arrays.stream(member.effects().scales()))
                        .toArray(),
                members.get(0).effects().correlated());
    }

    /** One formula's strips, one for each of its own effects, moved into these blocks and put in order. */
    List<Strip> move(List<Strip> own, int part, int first, int[] groups) {
        int[] places = positions.get(part);
        if (Arrays.equals(places, IntStream.range(0, owners.length).toArray())) {
            return own;
        }
        return IntStream.range(0, places.length)
                .boxed()
                .sorted(Comparator.comparingInt(k -> places[k]))
                .<Strip>map(k -> new Moved(own.get(k), first + places[k], owners.length, groups))
                .toList();
    }

    private record Moved(Strip values, int first, int stride, int[] groups) implements Strip {
        @Override
        public void fill(int firstRow, int count, int[] columns, double[] target) {
            values.fill(firstRow, count, columns, target);
            for (int r = 0; r < count; r++) {
                columns[r] = first + stride * groups[firstRow + r];
            }
        }
    }
}
