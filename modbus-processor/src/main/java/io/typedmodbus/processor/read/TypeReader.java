package io.typedmodbus.processor.read;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import io.typedmodbus.annotation.RegisterCodec;
import io.typedmodbus.processor.check.Problem;
import io.typedmodbus.processor.check.Problems;
import io.typedmodbus.processor.model.JavaType;
import io.typedmodbus.processor.model.JavaType.Kind;
import io.typedmodbus.processor.model.JavaType.Wrapper;
import io.typedmodbus.processor.model.Names;
import io.typedmodbus.processor.model.Property;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;
import org.jspecify.annotations.Nullable;

/** Takes a field's Java type apart. */
final class TypeReader {
  private static final Map<String, Kind> KINDS =
      Map.ofEntries(
          Map.entry("java.lang.Boolean", Kind.BOOLEAN),
          Map.entry("java.lang.Byte", Kind.BYTE),
          Map.entry("java.lang.Short", Kind.SHORT),
          Map.entry("java.lang.Integer", Kind.INT),
          Map.entry("java.lang.Long", Kind.LONG),
          Map.entry("java.lang.Float", Kind.FLOAT),
          Map.entry("java.lang.Double", Kind.DOUBLE),
          Map.entry("java.lang.String", Kind.STRING),
          Map.entry("java.math.BigInteger", Kind.BIG_INTEGER),
          Map.entry("java.math.BigDecimal", Kind.BIG_DECIMAL),
          Map.entry("java.time.Instant", Kind.INSTANT),
          Map.entry("java.time.LocalDateTime", Kind.CLOCK));
  private static final Map<String, Kind> PRIMITIVE_OPTIONALS =
      Map.of(
          "java.util.OptionalInt",
          Kind.INT,
          "java.util.OptionalLong",
          Kind.LONG,
          "java.util.OptionalDouble",
          Kind.DOUBLE);

  private final Visibility visibility;
  private final Types types;
  private final Problems problems;

  TypeReader(Visibility visibility) {
    this.visibility = visibility;
    this.types = visibility.types();
    this.problems = visibility.problems();
  }

  /** Returns T if the type is the named class of T, or else null. */
  static @Nullable TypeMirror argumentOf(TypeMirror type, String className) {
    return nameOf(type).equals(className) && ((DeclaredType) type).getTypeArguments().size() == 1
        ? ((DeclaredType) type).getTypeArguments().get(0)
        : null;
  }

  private static String nameOf(TypeMirror type) {
    return type.getKind() == TypeKind.DECLARED
        ? ((TypeElement) ((DeclaredType) type).asElement()).getQualifiedName().toString()
        : "";
  }

  /** Returns null for a type that has no built-in mapping. */
  @Nullable JavaType read(TypeMirror type) {
    Kind optional = PRIMITIVE_OPTIONALS.get(nameOf(type));
    if (optional != null) {
      return new JavaType(optional, Wrapper.PRIMITIVE_OPTIONAL, TypeName.get(type), false, null);
    }
    TypeMirror inOptional = argumentOf(type, "java.util.Optional");
    if (inOptional != null) {
      return scalar(inOptional, Wrapper.OPTIONAL);
    }
    TypeMirror inList = argumentOf(type, "java.util.List");
    if (inList == null && (type.getKind() != TypeKind.ARRAY || isBytes(type))) {
      return scalar(type, Wrapper.NONE);
    }
    JavaType sequence =
        inList != null
            ? scalar(inList, Wrapper.LIST)
            : scalar(((ArrayType) type).getComponentType(), Wrapper.ARRAY);
    // One length cannot give both the number of elements and the size of each.
    return sequence == null
            || sequence.kind() == Kind.STRING
            || sequence.kind() == Kind.BYTES
            || sequence.kind() == Kind.CLOCK
            || sequence.kind().isSet()
        ? null
        : sequence;
  }

  private static boolean isBytes(TypeMirror type) {
    return type.getKind() == TypeKind.ARRAY
        && ((ArrayType) type).getComponentType().getKind() == TypeKind.BYTE;
  }

  private @Nullable JavaType scalar(TypeMirror type, Wrapper wrapper) {
    TypeName name = TypeName.get(type).withoutAnnotations();
    Kind kind = isBytes(type) ? Kind.BYTES : KINDS.get(nameOf(boxed(type)));
    if (kind != null) {
      return new JavaType(kind, wrapper, name, type.getKind().isPrimitive(), null);
    }
    TypeMirror inEnumSet = argumentOf(type, "java.util.EnumSet");
    TypeMirror inSet = argumentOf(type, "java.util.Set");
    TypeMirror constants = inEnumSet != null ? inEnumSet : inSet != null ? inSet : type;
    if (constants.getKind() != TypeKind.DECLARED
        || types.asElement(constants).getKind() != ElementKind.ENUM) {
      return null;
    }
    return new JavaType(
        inEnumSet != null ? Kind.ENUM_SET : inSet != null ? Kind.SET : Kind.ENUM,
        wrapper,
        name,
        false,
        enumType((TypeElement) types.asElement(constants)));
  }

  private TypeMirror boxed(TypeMirror type) {
    return type.getKind().isPrimitive() ? types.boxedClass((PrimitiveType) type).asType() : type;
  }

  private JavaType.EnumType enumType(TypeElement type) {
    List<? extends Element> constants =
        type.getEnclosedElements().stream()
            .filter(element -> element.getKind() == ElementKind.ENUM_CONSTANT)
            .toList();
    boolean explicit =
        constants.stream().anyMatch(constant -> Attributes.find(constant, "Code") != null);
    Map<Long, String> byCode = new TreeMap<>();
    String fallback = null;
    for (Element constant : constants) {
      String name = constant.getSimpleName().toString();
      Attributes code = Attributes.find(constant, "Code");
      boolean isFallback = Attributes.find(constant, "Fallback") != null;
      if (isFallback && fallback != null) {
        problems.add(constant, Problem.SECOND_FALLBACK, fallback, name);
      }
      fallback = isFallback ? name : fallback;
      if (code != null || !explicit) {
        long value = code == null ? byCode.size() : code.longInteger("value");
        String earlier = byCode.putIfAbsent(value, name);
        if (earlier != null) {
          problems.add(constant, Problem.DUPLICATE_CODE, earlier, name, value);
        }
      } else if (!isFallback) {
        problems.add(constant, Problem.MISSING_CODE, name);
      }
    }
    Map<String, Long> codes = new LinkedHashMap<>();
    byCode.forEach((code, name) -> codes.put(name, code));
    return new JavaType.EnumType(ClassName.get(type), codes, explicit, fallback);
  }

  /**
   * Returns the type of a field with a codec, or null after reporting why the codec does not fit.
   */
  @Nullable JavaType readCustom(Property property, TypeMirror type, TypeMirror codec) {
    TypeMirror converted = codec.getKind() == TypeKind.DECLARED ? convertedBy(codec) : null;
    TypeMirror inOptional = argumentOf(type, "java.util.Optional");
    boolean direct = converted != null && types.isSameType(converted, boxed(type));
    if (converted == null
        || !(direct || (inOptional != null && types.isSameType(converted, inOptional)))
        || !((TypeElement) types.asElement(codec)).getTypeParameters().isEmpty()) {
      problems.add(
          property.element(),
          Problem.BAD_CODEC,
          Names.simple(TypeName.get(codec)),
          property.name(),
          Names.simple(property.type().box()));
      return null;
    }
    visibility.requireNameable(codec, property.element());
    visibility.requireConstructor((TypeElement) types.asElement(codec), property.element());
    return new JavaType(
        Kind.CUSTOM,
        direct ? Wrapper.NONE : Wrapper.OPTIONAL,
        TypeName.get(converted),
        false,
        null);
  }

  private @Nullable TypeMirror convertedBy(TypeMirror codec) {
    TypeMirror converted = argumentOf(codec, RegisterCodec.class.getName());
    return converted != null
        ? converted
        : types.directSupertypes(codec).stream()
            .map(this::convertedBy)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
  }
}
