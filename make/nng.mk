# Before 1.9, nng needs proto/nng/patches.c, which only its static library can take. All this is expanded only where
# it is used, so that goals such as `deps` and `clean` work without nng.
NNG_HEADER = $(CC) $(CPPFLAGS) -include nng/nng.h -E -P -
NNG_DECLARED_VERSION = $(shell echo NNG_MAJOR_VERSION . NNG_MINOR_VERSION | $(NNG_HEADER) | tail -n 1 | tr -d ' ')
# 1.9 calls itself 1.8, and is the first with nng_udp_open.
NNG_VERSION = $(if $(shell $(NNG_HEADER) < /dev/null | grep -w nng_udp_open),$(NNG_DECLARED_VERSION:1.8=1.9),$(NNG_DECLARED_VERSION))
NNG_IS_OLD = $(filter 1.5 1.6 1.7 1.8,$(NNG_VERSION))
NNG_WRAPPED = $(if $(filter 1.5,$(NNG_VERSION)),sendmsg) nni_plat_ncpu nni_aio_begin \
	nng_stream_recv nng_stream_send nni_aio_free nni_msgq_aio_put nni_pipe_send
NNG_LIBRARY = $(if $(NNG_IS_OLD),-l:libnng.a -lmbedtls -lmbedx509 -lmbedcrypto,-lnng)
NNG_LIBS = $(if $(NNG_IS_OLD),$(NNG_WRAPPED:%=-Wl,--wrap=%) $(BUILD)/proto/nng/patches.o) $(NNG_LIBRARY)

$(BUILD)/proto/nng/patches.o: private override CFLAGS += -fno-lto

# A program that prints the version of the library that the linker and the loader find.
$(BUILD)/nng-version: $(BUILD)/proto/nng/patches.o $(BUILD)/link-flags
	@case $(NNG_VERSION) in 1.[5-9] | 1.[1-9][0-9]) ;; \
		*) echo "askew needs nng 1.5 or a later 1.x, and nng/nng.h is from $(NNG_VERSION)." >&2; exit 1 ;; esac
	@echo 'int main(void) { puts(nng_version()); $(if $(NNG_IS_OLD),,return !(void *volatile){nng_udp_open};) }' | \
		$(CC) $(CPPFLAGS) -w -include stdio.h -include nng/nng.h -x c - $(LDFLAGS) $(NNG_LIBRARY) -pthread -o $@ || { \
		echo "nng/nng.h is from nng $(NNG_VERSION), $(if $(NNG_IS_OLD),which works only with askew's patches. They need \
		its static library (libnng.a) and Mbed TLS: install those or nng 1.9 or later,and the linker finds no library of \
		that version. Point CPPFLAGS and LDFLAGS at one nng)." >&2; exit 1; }
	@$@ | grep -q '^$(NNG_DECLARED_VERSION)\.' || { \
		echo "nng/nng.h is from nng $(NNG_VERSION), and the library from $$($@ 2>/dev/null || echo another version)." \
		"Point CPPFLAGS and LDFLAGS (-L and -Wl,-rpath) at one nng." >&2; exit 1; }
