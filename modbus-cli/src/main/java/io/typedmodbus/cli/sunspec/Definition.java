package io.typedmodbus.cli.sunspec;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A SunSpec model as its JSON file has it. Any member may be missing there. */
public record Definition(@Nullable Integer id, @Nullable Group group) {
  /** The count is a number, the name of a point, 0 for as many as fit, or missing for one. */
  record Group(
      @Nullable String name,
      @Nullable String label,
      @Nullable String desc,
      @Nullable JsonPrimitive count,
      @Nullable List<Point> points,
      @Nullable List<Group> groups) {}

  /** The scale factor is a number or the name of a point. */
  record Point(
      @Nullable String name,
      @Nullable String type,
      @Nullable Integer size,
      @Nullable String label,
      @Nullable String desc,
      @Nullable String units,
      @Nullable String access,
      @Nullable JsonPrimitive sf,
      @Nullable List<Symbol> symbols) {}

  record Symbol(@Nullable String name, @Nullable Long value) {}

  /** Returns whether a file is JSON, and so no table. */
  public static boolean isJson(byte[] bytes) {
    return new String(bytes, 0, Math.min(bytes.length, 400), StandardCharsets.ISO_8859_1)
        .replace("\0", "")
        .matches("(?s)[\\s\\x80-\\xFF]*\\{\\s*[\"}].*");
  }

  public static Definition parse(String json) {
    try {
      Definition definition = new Gson().fromJson(json, Definition.class);
      if (definition == null || definition.id == null || definition.group == null) {
        throw new JsonParseException("it has no id or no group");
      }
      return definition;
    } catch (JsonParseException | ClassCastException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new IllegalArgumentException(
          "the file is no SunSpec model ("
              + String.valueOf(cause.getMessage()).lines().findFirst().orElse("")
              + "); give one of the model_N.json files",
          e);
    }
  }

  static <T> T required(@Nullable T member, String what) {
    if (member == null) {
      throw new IllegalArgumentException(
          "the SunSpec model is incomplete: " + what + " is missing");
    }
    return member;
  }

  /** Returns the items of a list that may be missing. */
  static <T> List<T> all(@Nullable List<T> items) {
    return items == null ? List.of() : items.stream().filter(Objects::nonNull).toList();
  }
}
