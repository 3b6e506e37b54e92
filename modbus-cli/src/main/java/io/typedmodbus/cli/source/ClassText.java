package io.typedmodbus.cli.source;

import java.util.List;

/**
 * A class to be written.
 *
 * @param annotation with its attributes, or empty
 */
public record ClassText(
    String name,
    String description,
    String annotation,
    List<String> attributes,
    List<Member> members,
    List<ClassText> nested) {}
