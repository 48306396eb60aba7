package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.missive.core.BadInputException;
import org.missive.data.Table;
import org.missive.data.internal.json.Checksum;
import org.missive.data.internal.json.Json;
import org.missive.data.internal.json.JsonObject;

class LoaderPropertiesTest {
    private static final List<Object> REPLACEMENTS = List.of(
            -1L,
            0L,
            1L,
            3L,
            1_000_000L,
            4_000_000_000L,
            0.5,
            -1e300,
            Double.NaN,
            "",
            "x",
            "AAAAAAAAAAA=",
            "s(",
            true,
            List.of(),
            List.of(0L));
    private static final List<byte[]> MODELS = new ArrayList<>();
    private static Path file;
    private static Table rows;

    @BeforeContainer
    static void save() throws IOException {
        file = Files.createTempFile("model", ".json");
        rows = Examples.table("Weight,Origin,Type\n3000,USA,Van\n");
        for (Family family : List.of(Family.GAUSSIAN, Family.NEGBINOMIAL)) {
            Missive.fit(
                            Examples.CARS,
                            "MPG.city ~ Origin + s(Weight, k=5) + (scale(Weight) | Type)",
                            FitOptions.of(family).withMethod(Method.VMP))
                    .save(file);
            MODELS.add(Files.readAllBytes(file));
        }
        Missive.fit(Examples.CARS, "Price ~ Origin + (1 | Type)").save(file);
        MODELS.add(Files.readAllBytes(file));
    }

    @AfterContainer
    static void delete() throws IOException {
        Files.delete(file);
    }

    private static void endsInAModelOrAClearError() {
        Fit fit;
        try {
            fit = Fit.load(file);
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith(file.toString()).hasMessageContaining("; ");
            return;
        }
        assertThat(fit.summary()).isNotBlank();
        try {
            assertThat(fit.predict(rows)).hasSize(1);
        } catch (BadInputException e) {
            assertThat(e).hasMessageContaining("; ");
        }
    }

    @Property(tries = 200, seed = "1")
    void changedBytesEndInAModelOrAClearError(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[] bytes = MODELS.get(random.nextInt(MODELS.size())).clone();
        bytes[random.nextInt(random.nextBoolean() ? 100 : bytes.length)] =
                (byte) (random.nextBoolean() ? random.nextInt() : "{}[]\",:-9e".charAt(random.nextInt(10)));
        Files.write(file, random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
        endsInAModelOrAClearError();
    }

    /** As if another program had written the file: the checksum is right, and one member is not. */
    @Property(tries = 500, seed = "1")
    void changedMembersEndInAModelOrAClearError(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        JsonObject json = Json.read(new ByteArrayInputStream(MODELS.get(random.nextInt(MODELS.size()))));
        json.members().remove("checksum");
        change(
                json.object(
                        List.of("fit", "model", "model", "priors", "posterior").get(random.nextInt(5))),
                random);
        json.put("checksum", Checksum.of(json));
        Files.writeString(file, Json.text(json));
        endsInAModelOrAClearError();
    }

    private static Object change(Object value, Random random) {
        if (value instanceof JsonObject object && !object.members().isEmpty()) {
            String name = List.copyOf(object.members().keySet())
                    .get(random.nextInt(object.members().size()));
            object.members().compute(name, (key, member) -> random.nextInt(12) == 0 ? null : change(member, random));
            return object;
        }
        if (value instanceof List<?> items && !items.isEmpty() && random.nextInt(8) > 0) {
            List<Object> changed = new ArrayList<>(items);
            int index = random.nextInt(changed.size());
            Object item = changed.remove(index);
            if (random.nextInt(6) > 0) {
                changed.add(index, change(item, random));
            }
            return changed;
        }
        return REPLACEMENTS.get(random.nextInt(REPLACEMENTS.size()));
    }
}
