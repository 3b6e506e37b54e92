// The benchmarks' neutral counterparts, in C so that they cost as little as can be. Each uses only
// loopback, answers a line for each line of its input, and ends with that input.
//
//   bare floor HEX    serves these registers without looking at anything but address and count
//   bare libmodbus    serves through libmodbus
//   bare load         for "PORT IN_FLIGHT CONNECTIONS MILLIS REGISTERS", prints replies a second
#include <modbus/modbus.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { REQUEST = 12, HEADER = 9, MAPPED = 130, MOST_IN_FLIGHT = 64, MOST_CONNECTIONS = 256 };

static void require(int holds, const char *what) {
  if (!holds) {
    fprintf(stderr, "bare: %s failed\n", what);
    exit(1);
  }
}

static void add(int poller, int fd, uint32_t tag) {
  int on = 1;
  setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  struct epoll_event event = {.events = EPOLLIN, .data.u32 = tag};
  require(epoll_ctl(poller, EPOLL_CTL_ADD, fd, &event) == 0, "watching");
}

static struct sockaddr_in loopback(int port) {
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port)};
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  return address;
}

static uint8_t image[2 * MAPPED];
static modbus_t *library;
static modbus_mapping_t *mapping;

static int answer_barely(int fd) {
  static uint8_t requests[REQUEST * MOST_IN_FLIGHT], replies[260 * MOST_IN_FLIGHT];
  ssize_t length = recv(fd, requests, sizeof requests, 0);
  uint8_t *reply = replies;
  for (ssize_t at = 0; at + REQUEST <= length; at += REQUEST) {
    size_t first = 2 * requests[at + 9], bytes = 2 * requests[at + 11];
    require(first + bytes <= sizeof image, "a request's range");
    memcpy(reply, requests + at, HEADER - 1);
    reply[5] = bytes + 3;
    reply[8] = bytes;
    memcpy(reply + HEADER, image + first, bytes);
    reply += HEADER + bytes;
  }
  return length > 0 && send(fd, replies, reply - replies, MSG_NOSIGNAL) > 0;
}

static int answer_by_library(int fd) {
  uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
  modbus_set_socket(library, fd);
  int length = modbus_receive(library, request);
  return length > 0 && modbus_reply(library, request, length, mapping) > 0;
}

static void serve(int (*answer)(int)) {
  struct sockaddr_in address = loopback(0);
  socklen_t size = sizeof address;
  int listener = socket(AF_INET, SOCK_STREAM, 0), poller = epoll_create1(0);
  require(bind(listener, (struct sockaddr *)&address, size) == 0, "binding");
  require(listen(listener, MOST_CONNECTIONS) == 0, "listening");
  getsockname(listener, (struct sockaddr *)&address, &size);
  add(poller, listener, listener);
  add(poller, STDIN_FILENO, STDIN_FILENO);
  while (1) {
    struct epoll_event ready[MOST_CONNECTIONS];
    int count = epoll_wait(poller, ready, MOST_CONNECTIONS, -1);
    for (int i = 0; i < count; i++) {
      int fd = ready[i].data.u32;
      char line[80];
      if (fd == STDIN_FILENO) {
        if (!fgets(line, sizeof line, stdin)) return;
        printf("%d\n", ntohs(address.sin_port));
      } else if (fd == listener) {
        int accepted = accept(listener, NULL, NULL);
        add(poller, accepted, accepted);
      } else if (!answer(fd)) {
        close(fd);
      }
    }
  }
}

struct client {
  int fd;
  unsigned sent, open, partial;
};

// Each request begins ten registers after the one before.
static void request(struct client *client, unsigned count, unsigned registers) {
  uint8_t frames[REQUEST * MOST_IN_FLIGHT] = {0};
  for (uint8_t *frame = frames; frame < frames + REQUEST * count; frame += REQUEST) {
    frame[0] = client->sent >> 8;
    frame[1] = client->sent;
    frame[5] = 6;
    frame[6] = 1;
    frame[7] = 3;
    frame[9] = 10 * (client->sent++ % ((MAPPED - registers) / 10 + 1));
    frame[11] = registers;
  }
  require(send(client->fd, frames, REQUEST * count, 0) > 0, "sending");
  client->open += count;
}

// Returns how many replies have been completed, after checking the header of each.
static unsigned receive(struct client *client, unsigned registers) {
  static uint8_t bytes[260 * MOST_IN_FLIGHT];
  int size = HEADER + 2 * registers, length = recv(client->fd, bytes, sizeof bytes, 0);
  require(length > 0, "receiving");
  for (int at = HEADER - 1 - (int)client->partial; at < length; at += size) {
    require(at < 0 || bytes[at] == 2 * registers, "a reply's check");
  }
  unsigned complete = (client->partial + length) / size;
  client->partial = (client->partial + length) % size;
  client->open -= complete;
  return complete;
}

static double seconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double measure(int port, int in_flight, int connections, int millis, int registers) {
  struct client clients[MOST_CONNECTIONS] = {0};
  struct sockaddr_in address = loopback(port);
  int poller = epoll_create1(0);
  for (int i = 0; i < connections; i++) {
    clients[i].fd = socket(AF_INET, SOCK_STREAM, 0);
    require(connect(clients[i].fd, (struct sockaddr *)&address, sizeof address) == 0, "connecting");
    add(poller, clients[i].fd, i);
    // Once it has answered, the slave has finished accepting it.
    for (request(&clients[i], 1, registers); clients[i].open > 0;) receive(&clients[i], registers);
  }
  double began = seconds();
  long replies = 0;
  for (int i = 0; i < connections; i++) request(&clients[i], in_flight, registers);
  for (int busy = connections; busy > 0;) {
    struct epoll_event ready[MOST_CONNECTIONS];
    int count = epoll_wait(poller, ready, MOST_CONNECTIONS, 10000);
    require(count != 0, "waiting");
    int goes_on = seconds() - began < millis / 1e3;
    for (int i = 0; i < count; i++) {
      struct client *client = &clients[ready[i].data.u32];
      unsigned complete = receive(client, registers);
      replies += complete;
      if (complete > 0 && goes_on) request(client, complete, registers);
      busy -= client->open == 0;
    }
  }
  double rate = replies / (seconds() - began);
  for (int i = 0; i < connections; i++) close(clients[i].fd);
  close(poller);
  return rate;
}

int main(int count, char **words) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  if (count == 3 && strcmp(words[1], "floor") == 0) {
    for (size_t i = 0; i < sizeof image && words[2][2 * i]; i++) {
      sscanf(words[2] + 2 * i, "%2hhx", &image[i]);
    }
    serve(answer_barely);
  } else if (count == 2 && strcmp(words[1], "libmodbus") == 0) {
    library = modbus_new_tcp("127.0.0.1", 0);
    mapping = modbus_mapping_new(0, 0, MAPPED, 0);
    serve(answer_by_library);
  } else {
    int port, in_flight, connections, millis, registers;
    while (scanf("%d %d %d %d %d", &port, &in_flight, &connections, &millis, &registers) == 5) {
      printf("%.0f\n", measure(port, in_flight, connections, millis, registers));
    }
  }
}
