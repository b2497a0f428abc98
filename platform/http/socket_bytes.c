// This is a file of its own because <linux/tcp.h> conflicts with a header that libuv includes.
#include "platform/http/socket_bytes.h"

#include <linux/tcp.h>
#include <netinet/in.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

uint64_t socket_bytes_read(int socket) {
    struct tcp_info info = {0};
    int unread = 0;
    getsockopt(socket, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info});
    ioctl(socket, FIONREAD, &unread);
    int64_t count = (int64_t)info.tcpi_bytes_received - unread;
    return count > 0 ? (uint64_t)count : 0;
}
