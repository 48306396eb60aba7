package org.missive.spark.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.spark.sql.SparkSession;
import org.missive.data.internal.Source;
import org.missive.regression.Fit;
import org.missive.regression.internal.file.ModelFile;
import org.missive.regression.internal.posterior.FittedModel;

/** Model files in any place that Spark can reach. */
public final class Store {
    private final FileSystem system;
    private final org.apache.hadoop.fs.Path folder;

    public Store(SparkSession spark, String folder) throws IOException {
        this.folder = new org.apache.hadoop.fs.Path(folder);
        FileSystem given = this.folder.getFileSystem(spark.sessionState().newHadoopConf());
        // A model file has a checksum of its own, and a second file beside it could not be renamed in the same step.
        system = given instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : given;
    }

    public static Fit parse(String name, byte[] bytes) {
        return ModelFile.read(new Source(name, () -> new ByteArrayInputStream(bytes), null), FittedModel::new);
    }

    public List<String> names() throws IOException {
        return !system.exists(folder)
                ? List.of()
                : Arrays.stream(system.listStatus(folder))
                        .map(file -> file.getPath().getName())
                        .toList();
    }

    public Fit read(String name) throws IOException {
        try (InputStream stream = system.open(file(name))) {
            return parse(file(name).toString(), stream.readAllBytes());
        }
    }

    /** Makes a new file, which appears whole or not at all. */
    public void create(String name, Fit fit) throws IOException {
        org.apache.hadoop.fs.Path draft = file("." + name + ".tmp");
        try (FSDataOutputStream stream = system.create(draft, true)) {
            stream.write(ModelFile.bytes(FittedModel.of(fit).fitted()));
            if (stream.hasCapability(StreamCapabilities.HSYNC)) {
                stream.hsync();
            }
        }
        if (!system.rename(draft, file(name))) {
            throw new IOException(file(name) + " could not be written");
        }
    }

    public void delete(String name) throws IOException {
        system.delete(file(name), false);
    }

    private org.apache.hadoop.fs.Path file(String name) {
        return new org.apache.hadoop.fs.Path(folder, name);
    }
}
