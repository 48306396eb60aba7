package org.missive.data.internal.parquet;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.missive.data.internal.Gunzip;
import org.missive.data.internal.Source;

/** A source as Parquet needs it, with random access: a plain file where it lies, and anything else from memory. */
record ChannelFile(Opener opener, long getLength) implements InputFile {
    /** Opens a channel at its start. */
    @FunctionalInterface
    interface Opener {
        SeekableByteChannel open() throws IOException;
    }

    static ChannelFile of(Source source) throws IOException {
        Path file = source.file();
        try (InputStream stream = source.openUnpacked()) {
            if (file != null && !(stream instanceof Gunzip)) {
                return new ChannelFile(() -> Files.newByteChannel(file), Files.size(file));
            }
        }
        byte[] bytes = source.unpackedBytes();
        return new ChannelFile(() -> new SeekableInMemoryByteChannel(bytes), bytes.length);
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
        SeekableByteChannel channel = opener.open();
        return new DelegatingSeekableInputStream(Channels.newInputStream(channel)) {
            @Override
            public long getPos() throws IOException {
                return channel.position();
            }

            @Override
            public void seek(long position) throws IOException {
                channel.position(position);
            }
        };
    }
}
