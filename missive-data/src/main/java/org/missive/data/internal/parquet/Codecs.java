package org.missive.data.internal.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Spelling;
import org.missive.data.internal.Limits;

/** Decompresses pages in Java alone, within the limits. Parquet's own codecs need Hadoop and native libraries. */
final class Codecs implements CompressionCodecFactory {
    private final String source;
    private final long fileSize;
    private long expanded;

    Codecs(String source, long fileSize) {
        this.source = source;
        this.fileSize = fileSize;
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return new BytesInputDecompressor() {
            @Override
            public BytesInput decompress(BytesInput page, int size) throws IOException {
                try (InputStream packed = page.toInputStream()) {
                    return codec == CompressionCodecName.UNCOMPRESSED
                            ? page
                            : BytesInput.from(unpack(codec, packed.readAllBytes(), size));
                }
            }

            @Override
            public void decompress(ByteBuffer page, int packedSize, ByteBuffer out, int size) throws IOException {
                byte[] packed = new byte[packedSize];
                page.get(packed);
                out.put(codec == CompressionCodecName.UNCOMPRESSED ? packed : unpack(codec, packed, size));
            }

            @Override
            public void release() {}
        };
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        throw new UnsupportedOperationException("Parquet is only read");
    }

    @Override
    public void release() {}

    private byte[] unpack(CompressionCodecName codec, byte[] packed, int size) throws IOException {
        expanded += size;
        Limits.checkExpansion(source, fileSize, expanded);
        if (codec == CompressionCodecName.GZIP) {
            try (InputStream stream = new GZIPInputStream(new ByteArrayInputStream(packed))) {
                return stream.readNBytes(size);
            }
        }
        Decompressor decompressor = switch (codec) {
            case SNAPPY -> new SnappyDecompressor();
            case ZSTD -> new ZstdDecompressor();
            case LZ4_RAW -> new Lz4Decompressor();
            default ->
                throw new BadInputException(
                        source, "it is compressed with " + Spelling.of(codec) + "; write it with snappy, zstd or gzip");
        };
        byte[] bytes = new byte[size];
        decompressor.decompress(packed, 0, packed.length, bytes, 0, size);
        return bytes;
    }
}
