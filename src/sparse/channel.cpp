#include "sparse/channel.hpp"

#include <stdexcept>

#ifdef HAVE_TEUCHOS_MPI
#include <Teuchos_DefaultMpiComm.hpp>

#include <cstdio>
#include <cstdlib>
#include <list>
#include <utility>

namespace Ifpack2RSAI {
namespace {

class MpiChannel final : public Channel {
 public:
  explicit MpiChannel(MPI_Comm original) {
    MPI_Comm_dup(original, &comm_);
    MPI_Comm_set_errhandler(comm_, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(comm_, &rank_);
    MPI_Comm_size(comm_, &size_);
    MPI_Type_contiguous(sizeof(TotalsRecord), MPI_BYTE, &recordType_);
    MPI_Type_commit(&recordType_);
    MPI_Op_create(merge, 1, &mergeRecords_);
  }
  MpiChannel(const MpiChannel&) = delete;
  MpiChannel& operator=(const MpiChannel&) = delete;

  ~MpiChannel() override {
    int isFinalized = 0;
    MPI_Finalized(&isFinalized);
    if (isFinalized != 0) return;
    MPI_Op_free(&mergeRecords_);
    MPI_Type_free(&recordType_);
    MPI_Comm_free(&comm_);
  }

  // A synchronous send ends only once it is received. So when every rank has seen its own end and
  // has joined the reduction, no mail is on its way (Hoefler, Siebert and Lumsdaine's NBX).
  Mail post(Mail mail, TotalsRecord& record) override {
    // A quick rank may post again while a slow one still listens.
    const int tag = firstPostTag + reductions_ % 2;
    send(std::move(mail), tag);
    Mail received;
    while (!allAreSent()) {
      receiveIfThere(MPI_ANY_SOURCE, tag, received);
      heedAlarm();
    }
    // A rank that fails joins the reduction too. An alarm may by now be meant for a later step.
    startReduction(record);
    while (!isDone(reduction_)) receiveIfThere(MPI_ANY_SOURCE, tag, received);
    if (result_.failedRank != TotalsRecord::nobody) throw CalledOff();
    record = result_;
    return received;
  }

  Mail exchange(Mail mail, const std::vector<int>& senders) override {
    send(std::move(mail), exchangeTag);
    Mail received;
    while (!allAreSent() || received.size() < senders.size()) {
      for (const int sender : senders) {
        if (received.count(sender) == 0) receiveIfThere(sender, exchangeTag, received);
      }
      heedAlarm();
    }
    return received;
  }

  std::int64_t sumBefore(std::int64_t count) override {
    std::int64_t upToHere = 0;
    MPI_Scan(&count, &upToHere, 1, MPI_INT64_T, MPI_SUM, comm_);
    return upToHere - count;
  }

  std::string recover(const std::string& failure) override {
    if (!failure.empty()) {
      knownFailure_ = rank_;
      Mail alarms;
      for (int other = 0; other < size_; ++other) alarms[other] = {};
      send(std::move(alarms), alarmTag);
    }
    // A reduction that is under way may have been joined before the failure.
    while (!isDone(reduction_)) discardMail();
    if (result_.failedRank == TotalsRecord::nobody) {
      TotalsRecord record;
      record.failedRank = knownFailure_;
      startReduction(record);
      while (!isDone(reduction_)) discardMail();
    }
    const int teller = std::exchange(result_.failedRank, TotalsRecord::nobody);
    while (!allAreSent()) discardMail();
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(comm_, &barrier);
    while (!isDone(barrier)) discardMail();
    return toldBy(teller, failure);
  }

  [[noreturn]] void abort(const char* cause) override {
    std::fprintf(stderr, "Ifpack2RSAI: rank %d cannot tell the others that it failed: %s\n", rank_,
                 cause);
    MPI_Abort(comm_, EXIT_FAILURE);
    std::abort();
  }

 private:
  enum Tag { alarmTag, exchangeTag, firstPostTag };

  /// MPI counts in int, so a long message goes in pieces. A shorter piece is the last.
  static constexpr std::size_t pieceBytes = std::size_t{1} << 24;

  struct Sending {
    Message message;
    std::vector<MPI_Request> pieces;
  };

  static void merge(void* in, void* inOut, int* count, MPI_Datatype*) {
    for (int r = 0; r < *count; ++r) {
      static_cast<TotalsRecord*>(inOut)[r].merge(static_cast<const TotalsRecord*>(in)[r]);
    }
  }

  static bool isDone(MPI_Request& request) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done != 0;
  }

  // The channel keeps the messages, since an exception may end the caller before they are sent.
  void send(Mail&& mail, int tag) {
    for (auto& [to, message] : mail) {
      const std::size_t size = message.bytes.size();
      Sending& sending = sendings_.emplace_back(
          Sending{std::move(message), std::vector(size / pieceBytes + 1, MPI_REQUEST_NULL)});
      for (std::size_t p = 0; p < sending.pieces.size(); ++p) {
        MPI_Issend(sending.message.bytes.data() + p * pieceBytes,
                   static_cast<int>(std::min(pieceBytes, size - p * pieceBytes)), MPI_BYTE, to, tag,
                   comm_, &sending.pieces[p]);
      }
    }
  }

  bool allAreSent() {
    sendings_.remove_if([](Sending& sending) {
      return std::all_of(sending.pieces.begin(), sending.pieces.end(), isDone);
    });
    return sendings_.empty();
  }

  bool isThere(int source, int tag, MPI_Status& status) const {
    int found = 0;
    MPI_Iprobe(source, tag, comm_, &found, &status);
    return found != 0;
  }

  std::size_t receivePiece(MPI_Status& status, Message& message) const {
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    const std::size_t before = message.bytes.size();
    message.bytes.resize(before + count);
    MPI_Recv(message.bytes.data() + before, count, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG,
             comm_, MPI_STATUS_IGNORE);
    return count;
  }

  void receiveIfThere(int source, int tag, Mail& received) const {
    MPI_Status status;
    if (!isThere(source, tag, status)) return;
    Message& message = received[status.MPI_SOURCE];
    while (receivePiece(status, message) == pieceBytes) {
      MPI_Probe(status.MPI_SOURCE, tag, comm_, &status);
    }
  }

  void discardMail() const {
    MPI_Status status;
    Message unread;
    if (isThere(MPI_ANY_SOURCE, MPI_ANY_TAG, status)) receivePiece(status, unread);
  }

  void heedAlarm() {
    MPI_Status status;
    if (!isThere(MPI_ANY_SOURCE, alarmTag, status)) return;
    knownFailure_ = status.MPI_SOURCE;
    throw CalledOff();
  }

  void startReduction(const TotalsRecord& record) {
    own_ = record;
    ++reductions_;
    MPI_Iallreduce(&own_, &result_, 1, recordType_, mergeRecords_, comm_, &reduction_);
  }

  std::string toldBy(int teller, std::string text) const {
    int length = static_cast<int>(text.size());
    MPI_Bcast(&length, 1, MPI_INT, teller, comm_);
    text.resize(length);
    MPI_Bcast(text.data(), length, MPI_CHAR, teller, comm_);
    return text;
  }

  MPI_Comm comm_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 0;
  MPI_Datatype recordType_ = MPI_DATATYPE_NULL;
  MPI_Op mergeRecords_ = MPI_OP_NULL;
  std::list<Sending> sendings_;
  MPI_Request reduction_ = MPI_REQUEST_NULL;
  TotalsRecord own_;
  TotalsRecord result_;
  unsigned char reductions_ = 0;
  int knownFailure_ = TotalsRecord::nobody;
};

}  // namespace

Channel& Channel::of(const Comm& comm) {
  static const int key = [] {
    const auto destroy = [](MPI_Comm, int, void* channel, void*) {
      delete static_cast<MpiChannel*>(channel);
      return MPI_SUCCESS;
    };
    int created = MPI_KEYVAL_INVALID;
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, destroy, &created, nullptr);
    return created;
  }();
  MPI_Comm original = Teuchos::getRawMpiComm(comm);
  void* channel = nullptr;
  int found = 0;
  MPI_Comm_get_attr(original, key, &channel, &found);
  if (found == 0) {
    channel = new MpiChannel(original);
    MPI_Comm_set_attr(original, key, channel);
  }
  return *static_cast<MpiChannel*>(channel);
}

}  // namespace Ifpack2RSAI

#else

Ifpack2RSAI::Channel& Ifpack2RSAI::Channel::of(const Comm&) {
  throw std::logic_error("Ifpack2RSAI: several ranks need a Trilinos that was built with MPI.");
}

#endif
