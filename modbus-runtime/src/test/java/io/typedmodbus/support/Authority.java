package io.typedmodbus.support;

import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.Instant;
import java.util.Date;
import java.util.concurrent.Callable;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509KeyManager;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A certificate authority that lives for one test run. All of them have the same name. */
public final class Authority {
  private static final X500Name NAME = new X500Name("CN=Test authority");

  private final KeyPair keys = newKeys();
  private final Certificate root =
      unchecked(
          () ->
              sign(
                  builder(NAME, keys)
                      .addExtension(Extension.basicConstraints, true, new BasicConstraints(true))));

  /** Returns a key with a certificate for an address, and for a role unless that is null. */
  public KeyManagerFactory issue(String address, String role) {
    return issue(address, role, false);
  }

  public KeyManagerFactory issue(String address, String role, boolean roleIsCritical) {
    return unchecked(
        () -> {
          KeyPair own = newKeys();
          X509v3CertificateBuilder certificate =
              builder(new X500Name("CN=Test peer"), own)
                  .addExtension(
                      Extension.subjectAlternativeName,
                      false,
                      new GeneralNames(new GeneralName(GeneralName.iPAddress, address)));
          if (role != null) {
            certificate.addExtension(
                new ASN1ObjectIdentifier("1.3.6.1.4.1.50316.802.1"),
                roleIsCritical,
                new DERUTF8String(role));
          }
          KeyStore store = emptyStore();
          store.setKeyEntry(
              "own", own.getPrivate(), new char[0], new Certificate[] {sign(certificate), root});
          KeyManagerFactory factory =
              KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
          factory.init(store, new char[0]);
          return factory;
        });
  }

  /** Writes a key store with a new key for an address, for another process to use. */
  public Path save(String address, Path file, String password) throws Exception {
    X509KeyManager manager = (X509KeyManager) issue(address, null).getKeyManagers()[0];
    KeyStore store = emptyStore();
    store.setKeyEntry(
        "own",
        manager.getPrivateKey("own"),
        password.toCharArray(),
        manager.getCertificateChain("own"));
    try (OutputStream out = Files.newOutputStream(file)) {
      store.store(out, password.toCharArray());
    }
    return file;
  }

  public TrustManagerFactory trust() {
    return unchecked(
        () -> {
          KeyStore store = emptyStore();
          store.setCertificateEntry("root", root);
          TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
          factory.init(store);
          return factory;
        });
  }

  /** Returns a context that trusts this authority, and shows the key unless that is null. */
  public SSLContext context(KeyManagerFactory own) {
    return unchecked(
        () -> {
          SSLContext context = SSLContext.getInstance("TLS");
          context.init(own == null ? null : own.getKeyManagers(), trust().getTrustManagers(), null);
          return context;
        });
  }

  private static KeyStore emptyStore() throws Exception {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }

  private static KeyPair newKeys() {
    return unchecked(() -> KeyPairGenerator.getInstance("EC").generateKeyPair());
  }

  private static X509v3CertificateBuilder builder(X500Name subject, KeyPair subjectKeys) {
    Instant now = Instant.now();
    return new JcaX509v3CertificateBuilder(
        NAME,
        BigInteger.ONE,
        Date.from(now.minusSeconds(3600)),
        Date.from(now.plusSeconds(7200)),
        subject,
        subjectKeys.getPublic());
  }

  private Certificate sign(X509v3CertificateBuilder certificate) throws Exception {
    return new JcaX509CertificateConverter()
        .getCertificate(
            certificate.build(
                new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate())));
  }

  private static <T> T unchecked(Callable<T> task) {
    try {
      return task.call();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
