package io.typedmodbus.cli.model;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import org.jspecify.annotations.Nullable;

/** Keeps what a compiler writes in memory. */
final class MemoryFiles extends ForwardingJavaFileManager<StandardJavaFileManager> {
  /** A source or a class. Its name need not be that of the class in it. */
  static final class InMemory extends SimpleJavaFileObject {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final String label;

    InMemory(String label, Kind kind, String text) {
      super(URI.create("memory:/" + label.replaceAll("[^\\w.]", "_")), kind);
      this.label = label;
      bytes.writeBytes(text.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public String getName() {
      return label;
    }

    @Override
    public boolean isNameCompatible(String simpleName, Kind wanted) {
      return kind == wanted && !simpleName.endsWith("-info");
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return bytes.toString(StandardCharsets.UTF_8);
    }

    @Override
    public OutputStream openOutputStream() {
      return bytes;
    }

    @Override
    public Writer openWriter() {
      return new OutputStreamWriter(bytes, StandardCharsets.UTF_8);
    }
  }

  private final Map<String, InMemory> classes = new HashMap<>();
  private final List<String> generated = new ArrayList<>();

  MemoryFiles(StandardJavaFileManager files) {
    super(files);
  }

  @Override
  public JavaFileObject getJavaFileForOutput(
      Location location, String className, JavaFileObject.Kind kind, @Nullable FileObject sibling) {
    InMemory file = new InMemory(className + kind.extension, kind, "");
    if (kind == JavaFileObject.Kind.CLASS) {
      classes.put(className, file);
    } else {
      generated.add(className);
    }
    return file;
  }

  @Override
  public boolean isSameFile(FileObject one, FileObject other) {
    return one.toUri().equals(other.toUri());
  }

  /** Returns the names of the classes that the processor generated. */
  List<String> generated() {
    return generated;
  }

  /** Returns a loader that prefers these classes to older ones of the same names. */
  ClassLoader loader(ClassLoader parent) {
    return new ClassLoader(parent) {
      @Override
      protected synchronized Class<?> loadClass(String name, boolean resolve)
          throws ClassNotFoundException {
        InMemory file = classes.get(name);
        Class<?> known = file == null ? super.loadClass(name, resolve) : findLoadedClass(name);
        return known != null
            ? known
            : defineClass(name, requireNonNull(file).bytes.toByteArray(), 0, file.bytes.size());
      }
    };
  }
}
