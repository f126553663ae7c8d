<?php
// Reads {"now", "pages", "cases"} from standard input, where pages and cases are lists of {"title", "text"}.
// Prints a JSON list: what each case expands to on a wiki that has those pages, or null where MediaWiki throws.

use MediaWiki\MediaWikiServices;
use MediaWiki\Revision\MutableRevisionRecord;
use MediaWiki\Revision\SlotRecord;

require_once getenv( 'MW_INSTALL_PATH' ) . '/maintenance/Maintenance.php';

class ExpandCases extends Maintenance {
	/** @var array<string,string> */
	private array $texts = [];

	public function execute() {
		$request = json_decode( stream_get_contents( STDIN ), true, 8, JSON_THROW_ON_ERROR );
		MWTimestamp::setFakeTime( $request['now'] );
		foreach ( $request['pages'] as $page ) {
			$this->texts[Title::newFromTextThrow( $page['title'] )->getPrefixedText()] = $page['text'];
		}
		$this->announcePages();
		$parser = $this->newParser();
		$outputs = [];
		foreach ( $request['cases'] as $case ) {
			try {
				$outputs[] = $this->expand( $parser, Title::newFromTextThrow( $case['title'] ), $case['text'] );
			} catch ( Throwable $crash ) {
				$outputs[] = null;
				$parser = $this->newParser();
			}
		}
		echo json_encode( $outputs, JSON_INVALID_UTF8_SUBSTITUTE | JSON_THROW_ON_ERROR );
	}

	/** Lua's titles ask the cache of links whether a page exists, before they ask the database. */
	private function announcePages(): void {
		$links = MediaWikiServices::getInstance()->getLinkCache();
		foreach ( array_keys( $this->texts ) as $number => $name ) {
			$title = Title::newFromText( $name );
			$links->addGoodLinkObjFromRow( $title, (object)[
				'page_id' => $number + 100, 'page_namespace' => $title->getNamespace(),
				'page_title' => $title->getDBkey(), 'page_len' => strlen( $this->texts[$name] ),
				'page_is_redirect' => (int)str_starts_with( $this->texts[$name], '#REDIRECT' ),
				'page_latest' => $number + 100, 'page_is_new' => 0, 'page_touched' => '20260101000000',
				'page_content_model' => ( clone $title )->getContentModel(), 'page_lang' => null,
			] );
		}
	}

	private function newParser(): Parser {
		$parser = MediaWikiServices::getInstance()->getParserFactory()->create();
		// The pages are in memory, where the real #ifexist does not look.
		$parser->setFunctionHook( 'ifexist', function ( $parser, $frame, $arguments ) {
			$title = Title::newFromText( trim( $frame->expand( $arguments[0] ) ) );
			$arm = $title && isset( $this->texts[$title->getPrefixedText()] ) ? 1 : 2;
			return trim( $frame->expand( $arguments[$arm] ?? '' ) );
		}, Parser::SFH_OBJECT_ARGS );
		return $parser;
	}

	private function expand( Parser $parser, Title $title, string $text ): string {
		$options = ParserOptions::newFromAnon();
		$options->setRemoveComments( true );
		$options->setCurrentRevisionRecordCallback( fn ( $link ) => $this->revision( Title::newFromLinkTarget( $link ) ) );
		// Preprocessing stops at a footnote, but readers see its body expanded.
		return preg_replace_callback(
			'#(?<=<ref>).*?(?=</ref>)#s',
			static fn ( $body ) => $parser->preprocess( $body[0], $title, $options ),
			$parser->preprocess( $text, $title, $options )
		);
	}

	private function revision( Title $title ) {
		if ( !isset( $this->texts[$title->getPrefixedText()] ) ) {
			return false;
		}
		$revision = new MutableRevisionRecord( $title );
		$revision->setContent( SlotRecord::MAIN, ContentHandler::makeContent( $this->texts[$title->getPrefixedText()], $title ) );
		return $revision;
	}
}

$maintClass = ExpandCases::class;
require_once RUN_MAINTENANCE_IF_MAIN;
