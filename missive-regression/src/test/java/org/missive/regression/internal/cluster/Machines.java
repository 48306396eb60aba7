package org.missive.regression.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.training.UsableRows;
import org.missive.regression.internal.variable.TrainingRows;

/** A cluster in this process. Whatever passes between its driver and its blocks is serialized, and counted. */
final class Machines {
    /** Shared values refer to their cluster by number, as they cannot carry it. */
    private static final List<Machines> ALL = Collections.synchronizedList(new ArrayList<>());

    private final int number;
    private final List<byte[]> shared = Collections.synchronizedList(new ArrayList<>());
    private final Map<Integer, Object> fetched = new ConcurrentHashMap<>();

    /** For each job, the bytes of its largest answer. */
    final List<Integer> answers = Collections.synchronizedList(new ArrayList<>());

    /** The executors forget all that they hold before every so manyth job. */
    int lifetime = Integer.MAX_VALUE;

    Machines() {
        synchronized (ALL) {
            number = ALL.size();
            ALL.add(this);
        }
    }

    /** Cuts a frame into blocks of consecutive rows. */
    ClusterTable table(Frame frame, Collection<String> names, int blocks, UsableRows rule) {
        List<Column> given =
                names.stream().map(name -> frame.column(name, name)).toList();
        RowBlock.Columns columns = new RowBlock.Columns(
                "the rows",
                List.copyOf(names),
                given.stream().map(ColumnType::of).toList());
        List<RowBlock> cut = IntStream.range(0, blocks)
                .mapToObj(k -> IntStream.range(k * frame.rows() / blocks, (k + 1) * frame.rows() / blocks)
                        .mapToObj(row -> given.stream()
                                .map(column -> column instanceof Column.Numbers numbers
                                        ? (Object) numbers.values()[row]
                                        : column.label(row))
                                .toArray())
                        .toList())
                .map(cells -> RowBlock.usable(columns, cells, rule))
                .filter(block -> block.rows() > 0)
                .toList();
        int rows = cut.stream().mapToInt(RowBlock::rows).sum();
        return new ClusterTable(new Blocks<>(cut), columns, rows, frame.rows() - rows);
    }

    private final class Blocks<B extends Serializable> implements Cluster<B> {
        private final List<B> blocks;

        Blocks(List<B> blocks) {
            this.blocks = blocks;
        }

        @Override
        public int partitions() {
            return blocks.size();
        }

        @Override
        public <R extends Serializable> R gather(Job<B, R> job, TrainingRows.Merge<R> merge) {
            if ((answers.size() + 1) % lifetime == 0) {
                fetched.clear();
            }
            Job<B, R> sent = read(write(job));
            List<byte[]> back =
                    blocks.stream().map(block -> write(sent.of(block))).toList();
            answers.add(back.stream().mapToInt(bytes -> bytes.length).max().orElseThrow());
            return back.stream()
                    .map(Machines::<R>read)
                    .reduce(Machines.<TrainingRows.Merge<R>>read(write(merge))::of)
                    .orElseThrow();
        }

        @Override
        public <C extends Serializable> Cluster<C> exchange(int count, Split<B, C> split, Join<C> join) {
            Split<B, C> sent = read(write(split));
            Map<Integer, List<C>> pieces = new TreeMap<>();
            blocks.forEach(block -> sent.of(block)
                    .forEach((to, piece) -> pieces.computeIfAbsent(to, none -> new ArrayList<>())
                            .add(read(write(piece)))));
            assertThat(pieces.keySet()).allMatch(to -> to >= 0 && to < count);
            Join<C> joining = read(write(join));
            return new Blocks<>(pieces.entrySet().stream()
                    .map(own -> joining.of(own.getKey(), own.getValue()))
                    .toList());
        }

        @Override
        public <T extends Serializable> Shared<T> share(T value) {
            synchronized (shared) {
                shared.add(write(value));
                return reference(number, shared.size() - 1);
            }
        }

        @Override
        public void release() {}
    }

    @SuppressWarnings("unchecked")
    private static <T> Cluster.Shared<T> reference(int cluster, int value) {
        return () -> (T) ALL.get(cluster)
                .fetched
                .computeIfAbsent(value, key -> read(ALL.get(cluster).shared.get(value)));
    }

    private static byte[] write(Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    @SuppressWarnings("unchecked")
    private static <T> T read(byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return (T) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }
}
