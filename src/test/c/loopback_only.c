// Preloaded into the tests' peers that cannot be told where to listen: "every interface" becomes loopback.
#define _GNU_SOURCE
#include <netinet/in.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

int bind(int socket, __CONST_SOCKADDR_ARG any, socklen_t length) {
    union {
        struct sockaddr_storage storage;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } address = {0};
    memcpy(&address, any.__sockaddr__, length < sizeof address ? length : sizeof address);
    if (address.storage.ss_family == AF_INET && address.v4.sin_addr.s_addr == htonl(INADDR_ANY)) {
        address.v4.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    } else if (address.storage.ss_family == AF_INET6 && IN6_IS_ADDR_UNSPECIFIED(&address.v6.sin6_addr)) {
        address.v6.sin6_addr = in6addr_loopback;
    }
    return syscall(SYS_bind, socket, &address, length);
}
