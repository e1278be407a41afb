package org.lesionnode.dicom.pixel;

import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_QUIET;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_GRAY16LE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_GRAY8;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;

import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.lesionnode.Causes;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.LoggerFactory;

/** JPEG-LS and 12-bit JPEG, for which there is no decoder in Java. Only libavcodec is loaded; it opens nothing. */
final class Ffmpeg {
    private static final boolean AVAILABLE = load();
    /** FFmpeg widens its rows to a multiple of this before it compares their size with the limit. */
    private static final int ALIGNMENT = 64;

    private Ffmpeg() {}

    static boolean isAvailable() {
        return AVAILABLE;
    }

    static int[] decode(String decoder, byte[] stream, int precision, SampleFormat format) {
        if (!AVAILABLE) {
            throw new UnusableInputException("it needs FFmpeg's decoder, which does not load on this platform");
        }
        AVCodec codec = avcodec_find_decoder_by_name(decoder);
        AVCodecContext context = avcodec_alloc_context3(codec);
        AVPacket packet = av_packet_alloc();
        AVFrame frame = av_frame_alloc();
        try {
            context.max_pixels((long) (format.columns() + ALIGNMENT) * (format.rows() + ALIGNMENT));
            context.err_recognition(avcodec.AV_EF_EXPLODE);
            check(avcodec_open2(context, codec, (AVDictionary) null));
            check(av_new_packet(packet, stream.length));
            packet.data().put(stream);
            check(avcodec_send_packet(context, packet));
            check(avcodec_receive_frame(context, frame));
            return samplesOf(frame, precision, format);
        } finally {
            av_frame_free(frame);
            av_packet_free(packet);
            avcodec_free_context(context);
        }
    }

    private static int[] samplesOf(AVFrame frame, int precision, SampleFormat format) {
        boolean wide = frame.format() == AV_PIX_FMT_GRAY16LE;
        boolean grey = wide || frame.format() == AV_PIX_FMT_GRAY8;
        format.requireSize(frame.width(), frame.height(), grey ? 1 : 3);
        // FFmpeg moves each sample to the top of its byte or word.
        int shift = (wide ? Short.SIZE : Byte.SIZE) - precision;
        byte[] row = new byte[format.columns() * (wide ? 2 : 1)];
        int[] cells = new int[format.pixelCount()];
        for (int y = 0; y < format.rows(); y++) {
            frame.data(0).position((long) y * frame.linesize(0)).get(row);
            for (int x = 0; x < format.columns(); x++) {
                int sample = wide ? (row[2 * x] & 0xFF) | (row[2 * x + 1] & 0xFF) << 8 : row[x] & 0xFF;
                cells[y * format.columns() + x] = sample >> shift;
            }
        }
        return cells;
    }

    private static void check(int status) {
        if (status < 0) {
            throw new UnusableInputException("its compressed image is damaged");
        }
    }

    private static boolean load() {
        try {
            av_log_set_level(AV_LOG_QUIET);
            return avcodec_find_decoder_by_name("jpegls") != null;
        } catch (LinkageError failure) {
            LoggerFactory.getLogger(Ffmpeg.class)
                    .warn("FFmpeg does not load, so JPEG-LS and lossy JPEG cannot be read: {}", Causes.of(failure));
            return false;
        }
    }
}
