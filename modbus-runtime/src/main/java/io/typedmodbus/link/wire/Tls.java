package io.typedmodbus.link.wire;

import io.typedmodbus.schedule.Scheduler;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/** One side's TLS settings. */
public final class Tls {
  private static final Set<String> SAFE_PROTOCOLS = Set.of("TLSv1.2", "TLSv1.3");

  private final SSLContext context;
  private final boolean verifyPeer;
  private final String[] protocols;
  private final String[] suites;

  /** Empty lists stand for the safe part of what the context has enabled. */
  Tls(SSLContext context, boolean verifyPeer, List<String> protocols, List<String> suites) {
    this.context = context;
    this.verifyPeer = verifyPeer;
    SSLParameters usual = context.getDefaultSSLParameters();
    SSLParameters known = context.getSupportedSSLParameters();
    this.protocols =
        choose(
            "protocol",
            protocols,
            usual.getProtocols(),
            known.getProtocols(),
            SAFE_PROTOCOLS::contains);
    this.suites =
        choose(
            "cipher suite", suites, usual.getCipherSuites(), known.getCipherSuites(), Tls::isSafe);
  }

  private static boolean isSafe(String suite) {
    return !suite.matches(".*(_SHA|_MD5|_NULL_.*|_anon_.*)");
  }

  private static String[] choose(
      String what, List<String> named, String[] usual, String[] known, Predicate<String> safe) {
    for (String name : named) {
      if (!Arrays.asList(known).contains(name)) {
        throw new IllegalArgumentException(
            "this JDK lacks the TLS "
                + what
                + " "
                + name
                + ", or turns it off in the security property jdk.tls.disabledAlgorithms; it has "
                + String.join(", ", known));
      }
    }
    return (named.isEmpty() ? Stream.of(usual).filter(safe) : named.stream())
        .toArray(String[]::new);
  }

  /** Returns the handshake, not yet started, of a connection to a server. */
  Handshake connect(Wire wire, Address server, Scheduler scheduler, Opening outcome) {
    SSLEngine engine = context.createSSLEngine(server.host(), server.port());
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm(verifyPeer ? "HTTPS" : null);
    engine.setSSLParameters(parameters);
    return handshake(wire, engine, scheduler, outcome);
  }

  /** Returns the handshake, not yet started, of a connection from a client. */
  public Handshake accept(Wire wire, Scheduler scheduler, Opening outcome) {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(false);
    if (verifyPeer) {
      engine.setNeedClientAuth(true);
    } else {
      engine.setWantClientAuth(true);
    }
    return handshake(wire, engine, scheduler, outcome);
  }

  private Handshake handshake(Wire wire, SSLEngine engine, Scheduler scheduler, Opening outcome) {
    engine.setEnabledProtocols(protocols);
    engine.setEnabledCipherSuites(suites);
    return new Handshake(wire, engine, scheduler, outcome);
  }
}
