package org.missive.core.internal.util;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.missive.core.BadInputException;

/** How users write the constants of an enum: in lower case, with hyphens. */
public final class Spelling {
    private Spelling() {}

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static String list(Collection<? extends Enum<?>> constants) {
        return String.join(", ", constants.stream().map(Spelling::of).toList());
    }

    /** The constant with this spelling; if there is none, an error at the given place. */
    public static <E extends Enum<E>> E parse(Class<E> type, String text, String place) {
        List<E> constants = List.of(type.getEnumConstants());
        for (E constant : constants) {
            if (of(constant).equalsIgnoreCase(text)) {
                return constant;
            }
        }
        throw new BadInputException(place, "there is no " + Words.quoted(text) + "; choose from " + list(constants));
    }
}
