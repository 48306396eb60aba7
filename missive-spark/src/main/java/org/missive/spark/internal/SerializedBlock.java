package org.missive.spark.internal;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/** A value that goes by Java's serialization even where Spark is set to use Kryo, which cannot write records. */
@DefaultSerializer(JavaSerializer.class)
final class SerializedBlock<T extends Serializable> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final T value;

    SerializedBlock(T value) {
        this.value = value;
    }

    T open() {
        return value;
    }
}
